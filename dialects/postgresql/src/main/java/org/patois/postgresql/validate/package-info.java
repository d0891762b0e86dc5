/** PostgreSQL's rules for names, scopes, changes and definitions. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.validate;

import org.apiguardian.api.API;
