/** PostgreSQL's binary strings, bit strings and UUIDs. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.binary;

import org.apiguardian.api.API;
