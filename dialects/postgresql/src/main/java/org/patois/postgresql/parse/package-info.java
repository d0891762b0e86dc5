/** PostgreSQL's lexer and grammar. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.parse;

import org.apiguardian.api.API;
