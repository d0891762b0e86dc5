/** The type model that all dialects share, with arrays and rows. */
@API(status = API.Status.INTERNAL)
package org.patois.type;

import org.apiguardian.api.API;
