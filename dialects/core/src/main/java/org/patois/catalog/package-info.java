/** The definitions in a database: tables, views, types, functions and sequences. */
@API(status = API.Status.INTERNAL)
package org.patois.catalog;

import org.apiguardian.api.API;
