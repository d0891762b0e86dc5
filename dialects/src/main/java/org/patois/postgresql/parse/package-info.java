/** PostgreSQL's lexer and grammar. */
package org.patois.postgresql.parse;
