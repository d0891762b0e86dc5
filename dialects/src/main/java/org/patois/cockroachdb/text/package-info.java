/** CockroachDB's strings, bytes, bit arrays and UUIDs. */
package org.patois.cockroachdb.text;
