package org.patois.parse.expression;

import org.patois.syntax.TypeName;

/** Parses the names of types and collations, on which engines do not agree at all. */
public interface TypeParser {
  TypeName type();

  String collation();
}
