/** CockroachDB's lexer and grammar. */
package org.patois.cockroachdb.parse;
