/** Flink's tables, as the binder sees them. */
@API(status = API.Status.INTERNAL)
package org.patois.flink.catalog;

import org.apiguardian.api.API;
