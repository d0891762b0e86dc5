/** LIKE, SIMILAR TO and the functions on regular expressions. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.pattern;

import org.apiguardian.api.API;
