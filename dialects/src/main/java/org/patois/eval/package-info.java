/** Evaluates expressions without generating code, through the same methods that such code calls. */
package org.patois.eval;
