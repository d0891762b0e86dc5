package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;

/** A name. Its position is marked as quoted where double quotes could make it a string instead. */
public final class Name extends SqlIdentifier implements Node {
  private final Span span;

  public Name(List<String> names, Span span) {
    super(names, span.pos());
    this.span = span;
  }

  /** The text of a name that may not be qualified. */
  public static String simple(SqlIdentifier name) {
    if (name.names.size() != 1) {
      throw SqlError.unsupported("the qualified name " + name + " in this place");
    }
    return name.names.get(0);
  }

  @Override
  public Span span() {
    return span;
  }

  @Override
  public void write(Printer out) {
    out.print(
        pos.isQuoted() && names.size() == 1 ? Printer.quote(names.get(0), '"') : out.name(names));
  }

  @Override
  public void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
    Printer.unparse(this, writer, leftPrec, rightPrec);
  }

  @Override
  public SqlNode clone(SqlParserPos place) {
    return new Name(names, span.at(place.withQuoting(pos.isQuoted())));
  }

  @Override
  public boolean equalsDeep(@Nullable SqlNode other, Litmus litmus) {
    return Parts.verdict(
        other instanceof SqlIdentifier name
            && names.equals(name.names)
            && pos.isQuoted() == (name instanceof Name && name.getParserPosition().isQuoted()),
        this,
        other,
        litmus);
  }
}
