/** What functions can see of a connection, and the limits on input. */
@API(status = API.Status.INTERNAL)
package org.patois.session;

import org.apiguardian.api.API;
