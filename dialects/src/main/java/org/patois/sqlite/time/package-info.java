/** SQLite's date and time functions. */
package org.patois.sqlite.time;
