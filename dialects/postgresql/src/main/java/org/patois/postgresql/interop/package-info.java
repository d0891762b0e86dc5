/** PostgreSQL's values as other systems see them, and its SQL as a source. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.interop;

import org.apiguardian.api.API;
