/** The types that CREATE TYPE ... AS ENUM makes, and the functions on them. */
@API(status = API.Status.INTERNAL)
package org.patois.postgresql.enums;

import org.apiguardian.api.API;
