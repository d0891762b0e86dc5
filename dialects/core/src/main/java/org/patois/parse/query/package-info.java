/** The productions of queries that all engines share. */
@API(status = API.Status.INTERNAL)
package org.patois.parse.query;

import org.apiguardian.api.API;
