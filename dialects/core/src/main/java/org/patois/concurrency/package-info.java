/** The words in which statements ask for isolation and locks, and what an engine makes of them. */
@API(status = API.Status.INTERNAL)
package org.patois.concurrency;

import org.apiguardian.api.API;
