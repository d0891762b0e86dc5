/** The three coercion models: how each family types literals, casts, calls and comparisons. */
package org.patois.typing;
