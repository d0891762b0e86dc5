/** The productions of definitions and other commands that all engines share. */
@API(status = API.Status.INTERNAL)
package org.patois.parse.definition;

import org.apiguardian.api.API;
