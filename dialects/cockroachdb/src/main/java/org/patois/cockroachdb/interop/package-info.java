/** CockroachDB's values as other systems see them. */
@API(status = API.Status.INTERNAL)
package org.patois.cockroachdb.interop;

import org.apiguardian.api.API;
