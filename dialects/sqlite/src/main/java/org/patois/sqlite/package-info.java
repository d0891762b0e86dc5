/** SQLite's library of types and functions. */
@API(status = API.Status.INTERNAL)
package org.patois.sqlite;

import org.apiguardian.api.API;
