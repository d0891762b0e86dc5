/** PostgreSQL's boolean type. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.bool;

import org.apiguardian.api.API;
