/** CockroachDB's arrays and JSONB, and the aggregates that take any type. */
@API(status = API.Status.INTERNAL)
package org.patois.cockroachdb.container;

import org.apiguardian.api.API;
