/** PostgreSQL's types and built-in routines, one family to a sub-package. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql;

import org.apiguardian.api.API;
