/** Evaluates expressions without generating code, through the same methods that such code calls. */
@API(status = API.Status.INTERNAL)
package org.patois.eval;

import org.apiguardian.api.API;
