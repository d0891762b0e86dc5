/** The syntax tree, its text, and the translation of the standard nodes that a host puts in it. */
@API(status = API.Status.INTERNAL)
package org.patois.syntax;

import org.apiguardian.api.API;
