/** Profiles: the data that says how a dialect reads and behaves, and their JSON files. */
@API(status = API.Status.INTERNAL)
package org.patois.profile;

import org.apiguardian.api.API;
