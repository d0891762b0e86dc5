/** SQLite's lexer and grammar. */
package org.patois.sqlite.parse;
