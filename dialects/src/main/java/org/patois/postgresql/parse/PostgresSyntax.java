package org.patois.postgresql.parse;

import org.patois.parse.Syntax;

/** PostgreSQL's syntax. */
public class PostgresSyntax extends Syntax {}
