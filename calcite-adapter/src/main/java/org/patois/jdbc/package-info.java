/** The JDBC driver. Only {@link org.patois.jdbc.Driver} and its exception are public. */
@API(status = API.Status.INTERNAL)
package org.patois.jdbc;

import org.apiguardian.api.API;
