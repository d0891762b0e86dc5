package org.patois.syntax;

import java.util.List;

/** A type as a statement names it, with SQL's spellings made canonical. */
public final class TypeName extends Phrase {

  /** What the name stands for. */
  public enum Spelling {
    /** A type; {@code integer} is that of the dialect's integers. */
    KEYWORD,
    /** A type, by the name that the catalog has for it. */
    NAME,
    /** The column in {@code table.column%TYPE}. */
    COLUMN
  }

  /** The names before the type's own. */
  public final List<String> qualifier;

  public final Spelling spelling;
  public final List<Integer> modifiers;
  public final boolean array;

  public TypeName(String name, List<Integer> modifiers, boolean array, Span span) {
    this(List.of(), name, Spelling.KEYWORD, modifiers, array, span);
  }

  public TypeName(
      List<String> qualifier,
      String name,
      Spelling spelling,
      List<Integer> modifiers,
      boolean array,
      Span span) {
    super(span, qualifier, name, spelling, modifiers, array);
    this.qualifier = List.copyOf(qualifier);
    this.spelling = spelling;
    this.modifiers = List.copyOf(modifiers);
    this.array = array;
  }

  public String name() {
    return part(1);
  }

  @Override
  public void write(Printer out) {
    out.print(out.type(this));
  }
}
