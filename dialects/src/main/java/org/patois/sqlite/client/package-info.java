/** The habits of sqlite-jdbc, which our driver follows. */
package org.patois.sqlite.client;
