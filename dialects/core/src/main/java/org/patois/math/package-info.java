/** Floating-point functions that the dialects share. */
@API(status = API.Status.INTERNAL)
package org.patois.math;

import org.apiguardian.api.API;
