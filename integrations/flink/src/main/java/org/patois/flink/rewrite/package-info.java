/** Restates a dialect plan in the few nodes that Flink has equals of. */
@API(status = API.Status.INTERNAL)
package org.patois.flink.rewrite;

import org.apiguardian.api.API;
