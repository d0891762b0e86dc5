/**
 * A dialect's calls as Calcite's operators, and what Calcite's generated code calls to run them.
 */
@API(status = API.Status.INTERNAL)
package org.patois.standard.call;

import org.apiguardian.api.API;
