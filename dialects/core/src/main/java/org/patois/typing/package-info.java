/** The three coercion models: how each family types literals, casts, calls and comparisons. */
@API(status = API.Status.INTERNAL)
package org.patois.typing;

import org.apiguardian.api.API;
