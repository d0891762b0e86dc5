/** PostgreSQL's character types and string functions. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.text;

import org.apiguardian.api.API;
