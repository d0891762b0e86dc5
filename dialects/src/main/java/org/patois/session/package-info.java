/** What functions can see of a connection, and the limits on input. */
package org.patois.session;
