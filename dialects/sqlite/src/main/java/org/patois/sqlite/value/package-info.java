/** SQLite's storage classes, and how they convert and compare. */
@API(status = API.Status.INTERNAL)
package org.patois.sqlite.value;

import org.apiguardian.api.API;
