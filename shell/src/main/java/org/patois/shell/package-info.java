/** The command line. */
package org.patois.shell;
