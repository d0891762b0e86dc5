/** The enumerable backend: operators that pull rows from each other, compiled from a plan. */
@API(status = API.Status.INTERNAL)
package org.patois.execution;

import org.apiguardian.api.API;
