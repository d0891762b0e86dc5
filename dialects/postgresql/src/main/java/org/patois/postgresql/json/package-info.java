/** PostgreSQL's json and jsonb, without SQL/JSON paths. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.json;

import org.apiguardian.api.API;
