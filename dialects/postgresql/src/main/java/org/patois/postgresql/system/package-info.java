/** Functions about the session and about any value, and the type of type names. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.system;

import org.apiguardian.api.API;
