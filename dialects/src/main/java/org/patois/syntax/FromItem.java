package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** A table in FROM, with its alias. */
public final class FromItem extends Phrase {
  /** What the operands are. */
  public enum Source {
    /** A table's name. */
    NAMED,
    QUERY,
    /** Function calls, read side by side. */
    FUNCTIONS,
    /** A join in parentheses. */
    JOIN,
    /** A join whose alias covers only its USING columns. */
    USING_COLUMNS
  }

  /**
   * An alias, with names for the columns.
   *
   * @param types empty, or a type for each name: the columns of a function that returns record
   */
  public record Alias(@Nullable String name, List<String> columns, List<TypeName> types) {
    public static final Alias NONE = new Alias(null, List.of(), List.of());
  }

  public final Source source;
  public final Alias alias;
  public final boolean lateral;
  public final boolean ordinality;

  /** The index that a hint names, which must exist. */
  public final @Nullable String index;

  public FromItem(
      Source source,
      List<? extends SqlNode> operands,
      Alias alias,
      boolean lateral,
      boolean ordinality,
      @Nullable String index,
      Span span) {
    super(Form.TABLE, "", operands, span);
    this.source = source;
    this.alias = alias;
    this.lateral = lateral;
    this.ordinality = ordinality;
    this.index = index;
  }

  public static FromItem of(Source source, SqlNode operand, Alias alias, Span span) {
    return new FromItem(source, List.of(operand), alias, false, false, null, span);
  }
}
