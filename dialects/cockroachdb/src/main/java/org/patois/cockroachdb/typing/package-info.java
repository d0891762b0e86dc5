/** CockroachDB's coercion model: literals, conversions, overloads and collations. */
@API(status = API.Status.INTERNAL)
package org.patois.cockroachdb.typing;

import org.apiguardian.api.API;
