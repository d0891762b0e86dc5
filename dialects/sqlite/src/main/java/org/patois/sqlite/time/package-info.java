/** SQLite's date and time functions. */
@API(status = API.Status.INTERNAL)
package org.patois.sqlite.time;

import org.apiguardian.api.API;
