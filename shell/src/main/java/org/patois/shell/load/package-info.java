/** Reads files as people save them, and loads them as tables. */
package org.patois.shell.load;
