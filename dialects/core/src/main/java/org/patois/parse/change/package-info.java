/** The productions of INSERT, UPDATE and DELETE that all engines share. */
@API(status = API.Status.INTERNAL)
package org.patois.parse.change;

import org.apiguardian.api.API;
