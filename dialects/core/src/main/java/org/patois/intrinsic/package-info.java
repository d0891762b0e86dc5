/**
 * The functions behind syntax that all dialects share. Names that start with {@code $} cannot be
 * written in SQL; the validator calls them and supplies their result types.
 */
@API(status = API.Status.INTERNAL)
package org.patois.intrinsic;

import org.apiguardian.api.API;
