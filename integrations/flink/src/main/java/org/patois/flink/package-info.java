/** Runs the queries of a dialect on Apache Flink. */
@API(status = API.Status.STABLE)
package org.patois.flink;

import org.apiguardian.api.API;
