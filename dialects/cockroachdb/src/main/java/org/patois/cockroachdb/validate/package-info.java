/** CockroachDB's rules for names, scopes, changes and definitions. */
@API(status = API.Status.INTERNAL)
package org.patois.cockroachdb.validate;

import org.apiguardian.api.API;
