/** The JDBC driver. Only {@link org.patois.jdbc.Driver} and its exception are public. */
package org.patois.jdbc;
