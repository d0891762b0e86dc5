/** PostgreSQL's boolean type. */
package org.patois.postgresql.bool;
