/** CockroachDB's lexer and grammar. */
@API(status = API.Status.INTERNAL)
package org.patois.cockroachdb.parse;

import org.apiguardian.api.API;
