package org.patois.cockroachdb.parse;

import org.patois.parse.Syntax;

/** CockroachDB's syntax. */
public class CockroachSyntax extends Syntax {}
