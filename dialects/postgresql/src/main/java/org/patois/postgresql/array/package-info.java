/** PostgreSQL's functions and operators on arrays. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.array;

import org.apiguardian.api.API;
