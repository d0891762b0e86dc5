/** The habits of sqlite-jdbc, which our driver follows. */
@API(status = API.Status.INTERNAL)
package org.patois.sqlite.client;

import org.apiguardian.api.API;
