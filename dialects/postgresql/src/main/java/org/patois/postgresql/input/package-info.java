/** What the readers of PostgreSQL's input text have in common. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.input;

import org.apiguardian.api.API;
