/** Time zones: by region, by abbreviation, and in POSIX notation. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.datetime.zone;

import org.apiguardian.api.API;
