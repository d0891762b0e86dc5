/** The pipeline for one connection: parse, validate, optimize, compile and run, in transactions. */
@API(status = API.Status.INTERNAL)
package org.patois.engine;

import org.apiguardian.api.API;
