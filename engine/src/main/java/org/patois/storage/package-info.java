/**
 * Tables and indexes in memory, in immutable versions. Each writer makes a draft of its own, and
 * readers never wait.
 */
@API(status = API.Status.INTERNAL)
package org.patois.storage;

import org.apiguardian.api.API;
