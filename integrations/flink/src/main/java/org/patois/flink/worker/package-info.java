/** The functions that Flink's workers run. */
@API(status = API.Status.INTERNAL)
package org.patois.flink.worker;

import org.apiguardian.api.API;
