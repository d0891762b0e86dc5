/** Runs dialects over the schemas of a Calcite host, and offers our tables to one. */
@API(status = API.Status.INTERNAL)
package org.patois.host;

import org.apiguardian.api.API;
