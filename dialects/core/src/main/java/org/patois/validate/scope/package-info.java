/** What a name can reach at a place in a statement. */
@API(status = API.Status.INTERNAL)
package org.patois.validate.scope;

import org.apiguardian.api.API;
