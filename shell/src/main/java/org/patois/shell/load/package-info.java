/** Reads files as people save them, and loads them as tables. */
@API(status = API.Status.INTERNAL)
package org.patois.shell.load;

import org.apiguardian.api.API;
