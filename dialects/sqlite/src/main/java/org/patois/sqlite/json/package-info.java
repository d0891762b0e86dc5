/** SQLite's JSON functions, which read JSON5 and keep numbers and strings as they were spelled. */
@API(status = API.Status.INTERNAL)
package org.patois.sqlite.json;

import org.apiguardian.api.API;
