/** PostgreSQL's integers, floats and exact decimals, with their arithmetic and casts. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.number;

import org.apiguardian.api.API;
