/** Validates queries, and builds their plans. */
@API(status = API.Status.INTERNAL)
package org.patois.validate.query;

import org.apiguardian.api.API;
