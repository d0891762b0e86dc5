/** Takes INSERT, UPDATE and DELETE to a host's modifiable tables and JDBC schemas. */
@API(status = API.Status.INTERNAL)
package org.patois.planner.change;

import org.apiguardian.api.API;
