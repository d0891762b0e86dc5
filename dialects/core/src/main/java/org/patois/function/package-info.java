/** How functions, operators, casts and aggregates are declared and found. */
@API(status = API.Status.INTERNAL)
package org.patois.function;

import org.apiguardian.api.API;
