/** Errors as the engines give them: an SQLSTATE, a message and a place. */
@API(status = API.Status.INTERNAL)
package org.patois.error;

import org.apiguardian.api.API;
