/** SQLite's lexer and grammar. */
@API(status = API.Status.INTERNAL)
package org.patois.sqlite.parse;

import org.apiguardian.api.API;
