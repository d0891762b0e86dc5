/** What the codecs of CockroachDB's types share. */
@API(status = API.Status.INTERNAL)
package org.patois.cockroachdb.codec;

import org.apiguardian.api.API;
