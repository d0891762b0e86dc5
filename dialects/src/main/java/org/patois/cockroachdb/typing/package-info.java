/** CockroachDB's coercion model: literals, conversions, overloads and collations. */
package org.patois.cockroachdb.typing;
