/** SQLite's operators, and its core, mathematical and aggregate functions. */
@API(status = API.Status.INTERNAL)
package org.patois.sqlite.core;

import org.apiguardian.api.API;
