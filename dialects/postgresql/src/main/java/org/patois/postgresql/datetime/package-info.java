/** PostgreSQL's dates, times and intervals. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.datetime;

import org.apiguardian.api.API;
