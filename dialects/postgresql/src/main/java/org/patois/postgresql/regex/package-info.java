/** PostgreSQL's regular expressions: its three syntaxes, and its rules for which match wins. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.regex;

import org.apiguardian.api.API;
