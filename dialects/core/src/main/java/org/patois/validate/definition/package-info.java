/** Validates CREATE, ALTER and DROP, and works out the catalog after them. */
@API(status = API.Status.INTERNAL)
package org.patois.validate.definition;

import org.apiguardian.api.API;
