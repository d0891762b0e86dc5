/** Calcite's {@code Planner} for a dialect, which gives standard plans over a host's schema. */
@API(status = API.Status.INTERNAL)
package org.patois.planner;

import org.apiguardian.api.API;
