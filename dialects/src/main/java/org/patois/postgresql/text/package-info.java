/** PostgreSQL's character types and string functions. */
package org.patois.postgresql.text;
