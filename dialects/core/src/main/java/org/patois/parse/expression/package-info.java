/** The productions of expressions and types that all engines share. */
@API(status = API.Status.INTERNAL)
package org.patois.parse.expression;

import org.apiguardian.api.API;
