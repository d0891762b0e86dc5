package org.patois.sqlite.parse;

import org.patois.parse.Syntax;

/** SQLite's syntax. */
public class SqliteSyntax extends Syntax {}
