/** The syntax tree: Calcite's own query nodes, and the nodes that the dialects add to them. */
@API(status = API.Status.INTERNAL)
package org.patois.syntax;

import org.apiguardian.api.API;
