/** SQLite's coercion model: literals, conversions, overloads and collations. */
package org.patois.sqlite.typing;
