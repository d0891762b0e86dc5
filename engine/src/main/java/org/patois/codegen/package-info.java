/**
 * Writes Java for expressions and for loops over column chunks, and compiles it with Janino. The
 * source holds only class names, method names and numbers: all else is passed in by reference, so
 * no text of a statement can become code.
 */
@API(status = API.Status.INTERNAL)
package org.patois.codegen;

import org.apiguardian.api.API;
