/** What the readers of PostgreSQL's input text have in common. */
package org.patois.postgresql.input;
