/** The habits of pgjdbc, which our driver follows. */
package org.patois.postgresql.client;
