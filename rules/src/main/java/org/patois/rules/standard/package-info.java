/**
 * Rules for plans of Calcite's own nodes and calls. None exposes a call that can fail to rows that
 * a guard dropped.
 */
@API(status = API.Status.INTERNAL)
package org.patois.rules.standard;

import org.apiguardian.api.API;
