/** CockroachDB's dates, times and intervals. Dates and local times are held as PostgreSQL's are. */
@API(status = API.Status.INTERNAL)
package org.patois.cockroachdb.time;

import org.apiguardian.api.API;
