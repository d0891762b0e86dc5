/** CockroachDB's arrays and JSONB, and the aggregates that take any type. */
package org.patois.cockroachdb.container;
