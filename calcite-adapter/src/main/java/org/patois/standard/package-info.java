/** Lowers a dialect plan to Calcite's stock logical nodes. See docs/standard-plans.md. */
@API(status = API.Status.INTERNAL)
package org.patois.standard;

import org.apiguardian.api.API;
