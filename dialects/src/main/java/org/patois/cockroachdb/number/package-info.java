/** CockroachDB's booleans, integers, floats and decimals. */
package org.patois.cockroachdb.number;
