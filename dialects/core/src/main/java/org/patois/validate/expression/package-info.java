/** Validates expressions. */
@API(status = API.Status.INTERNAL)
package org.patois.validate.expression;

import org.apiguardian.api.API;
