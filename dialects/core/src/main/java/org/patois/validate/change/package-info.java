/** Validates INSERT, UPDATE, DELETE and MERGE. */
@API(status = API.Status.INTERNAL)
package org.patois.validate.change;

import org.apiguardian.api.API;
