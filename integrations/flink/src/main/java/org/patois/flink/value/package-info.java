/** How a dialect's values travel in Flink's types, and as bytes. */
@API(status = API.Status.INTERNAL)
package org.patois.flink.value;

import org.apiguardian.api.API;
