package org.patois.syntax;

import java.util.List;

/** A type as a statement names it. The word is its name, with SQL's spellings made canonical. */
public final class TypeName extends Phrase {
  public final List<Integer> modifiers;
  public final boolean array;

  public TypeName(String name, List<Integer> modifiers, boolean array, Span span) {
    super(Form.TYPE, name, List.of(), span);
    this.modifiers = List.copyOf(modifiers);
    this.array = array;
  }
}
