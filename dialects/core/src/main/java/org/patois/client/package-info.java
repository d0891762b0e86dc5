/** What a Java program sees of each engine through its own JDBC driver: pgjdbc or sqlite-jdbc. */
@API(status = API.Status.INTERNAL)
package org.patois.client;

import org.apiguardian.api.API;
