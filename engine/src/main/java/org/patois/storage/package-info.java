/**
 * Tables in memory: typed columns in chunks, in immutable versions. One writer at a time makes the
 * next version, and readers never wait.
 */
@API(status = API.Status.INTERNAL)
package org.patois.storage;

import org.apiguardian.api.API;
