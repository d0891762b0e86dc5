/** The states of aggregates. */
@API(status = API.Status.INTERNAL)
package org.patois.aggregate;

import org.apiguardian.api.API;
