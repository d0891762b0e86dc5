/** What an engine's module implements. */
@API(status = API.Status.INTERNAL)
package org.patois.spi;

import org.apiguardian.api.API;
