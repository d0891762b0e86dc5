/** Validated plans: Calcite's relational and row expressions, with the nodes that dialects need. */
@API(status = API.Status.INTERNAL)
package org.patois.plan;

import org.apiguardian.api.API;
