/** Writes the calls and nodes of a dialect in the SQL of its own engine. */
@API(status = API.Status.INTERNAL)
package org.patois.standard.sql;

import org.apiguardian.api.API;
