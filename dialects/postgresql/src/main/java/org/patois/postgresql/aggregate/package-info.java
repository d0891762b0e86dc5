/** PostgreSQL's aggregate functions. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.aggregate;

import org.apiguardian.api.API;
