/** Gives a stock {@code jdbc:calcite:} connection the standard plan of a dialect's statement. */
@API(status = API.Status.INTERNAL)
package org.patois.stock;

import org.apiguardian.api.API;
