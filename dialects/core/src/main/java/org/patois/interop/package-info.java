/** What a dialect's values and expressions mean in other systems: Calcite, and JDBC sources. */
@API(status = API.Status.INTERNAL)
package org.patois.interop;

import org.apiguardian.api.API;
