/** Rows in batches of primitive columns, and the hash tables and sorts that work on them. */
@API(status = API.Status.INTERNAL)
package org.patois.batch;

import org.apiguardian.api.API;
