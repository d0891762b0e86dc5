/** The words in which statements ask for isolation and for locks. */
@API(status = API.Status.INTERNAL)
package org.patois.concurrency;

import org.apiguardian.api.API;
