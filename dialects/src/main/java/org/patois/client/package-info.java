/** What a Java program sees of each engine through its own JDBC driver: pgjdbc or sqlite-jdbc. */
package org.patois.client;
