/** CockroachDB's library of types and functions. */
@API(status = API.Status.INTERNAL)
package org.patois.cockroachdb;

import org.apiguardian.api.API;
