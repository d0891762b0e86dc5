/** Window functions over one sorted partition. */
@API(status = API.Status.INTERNAL)
package org.patois.window;

import org.apiguardian.api.API;
