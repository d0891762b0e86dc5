/** Resolves names and types by a dialect's rules, and builds the relational plan as it goes. */
@API(status = API.Status.INTERNAL)
package org.patois.validate;

import org.apiguardian.api.API;
