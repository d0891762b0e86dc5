/** The PATOIS convention: the operators that stock Calcite has no exact equal of. */
@API(status = API.Status.INTERNAL)
package org.patois.standard.node;

import org.apiguardian.api.API;
