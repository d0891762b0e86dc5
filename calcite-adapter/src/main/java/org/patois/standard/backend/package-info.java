/** Runs our own driver's queries on stock Calcite, for {@code backend=enumerable}. */
@API(status = API.Status.INTERNAL)
package org.patois.standard.backend;

import org.apiguardian.api.API;
