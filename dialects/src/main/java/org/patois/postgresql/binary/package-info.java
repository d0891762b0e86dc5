/** PostgreSQL's binary strings, bit strings and UUIDs. */
package org.patois.postgresql.binary;
