/** SQLite's values as other systems see them, and its SQL as a source. */
package org.patois.sqlite.interop;
