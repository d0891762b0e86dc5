/** The command line. */
@API(status = API.Status.INTERNAL)
package org.patois.shell;

import org.apiguardian.api.API;
