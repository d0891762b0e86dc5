/** CockroachDB's booleans, integers, floats and decimals. */
@API(status = API.Status.INTERNAL)
package org.patois.cockroachdb.number;

import org.apiguardian.api.API;
