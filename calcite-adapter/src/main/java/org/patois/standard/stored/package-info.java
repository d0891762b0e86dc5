/**
 * Our in-memory tables in a host's plan, where they take filters, projections and aggregates. See
 * docs/rules.md.
 */
@API(status = API.Status.INTERNAL)
package org.patois.standard.stored;

import org.apiguardian.api.API;
