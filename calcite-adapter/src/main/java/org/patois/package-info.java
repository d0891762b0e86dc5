/** The public API: a {@link org.patois.Patois} for each dialect, and what it gives a host. */
@API(status = API.Status.STABLE)
package org.patois;

import org.apiguardian.api.API;
