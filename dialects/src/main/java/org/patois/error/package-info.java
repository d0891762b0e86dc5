/** Errors as the engines give them: an SQLSTATE, a message and a place. */
package org.patois.error;
