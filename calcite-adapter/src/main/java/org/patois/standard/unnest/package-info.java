/**
 * Rewrites a dialect plan's sub-queries, lateral joins and WITH items as plain joins and groupings.
 * Calcite's own decorrelators get some of these wrong, so a standard plan leaves them nothing to
 * do.
 */
@API(status = API.Status.INTERNAL)
package org.patois.standard.unnest;

import org.apiguardian.api.API;
