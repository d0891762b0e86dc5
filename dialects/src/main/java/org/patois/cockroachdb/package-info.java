/** CockroachDB's library of types and functions. */
package org.patois.cockroachdb;
