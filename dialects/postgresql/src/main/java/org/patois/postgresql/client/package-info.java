/** The habits of pgjdbc, which our driver follows. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.client;

import org.apiguardian.api.API;
