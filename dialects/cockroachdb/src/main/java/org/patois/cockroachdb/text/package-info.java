/** CockroachDB's strings, bytes, bit arrays and UUIDs. */
@API(status = API.Status.INTERNAL)
package org.patois.cockroachdb.text;

import org.apiguardian.api.API;
