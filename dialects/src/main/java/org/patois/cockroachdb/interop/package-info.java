/** CockroachDB's values as other systems see them. */
package org.patois.cockroachdb.interop;
