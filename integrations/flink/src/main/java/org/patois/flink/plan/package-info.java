/** Writes a dialect plan as Flink SQL. */
@API(status = API.Status.INTERNAL)
package org.patois.flink.plan;

import org.apiguardian.api.API;
