package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** A call by name: the word is the name as written, and the operands are the arguments. */
public final class FunctionCall extends Phrase {
  /**
   * What a call may carry besides its arguments.
   *
   * @param variadic whether the last argument is an array marked VARIADIC
   * @param withinGroup whether the order came from WITHIN GROUP
   */
  public record Clauses(
      boolean star,
      boolean distinct,
      boolean variadic,
      List<SortKey> order,
      boolean withinGroup,
      @Nullable SqlNode filter,
      @Nullable WindowSpec over) {
    public static final Clauses NONE =
        new Clauses(false, false, false, List.of(), false, null, null);
  }

  public final Clauses clauses;

  /** The names before the word. */
  public final List<String> qualifier;

  public FunctionCall(String name, List<? extends SqlNode> arguments, Clauses clauses, Span span) {
    this(List.of(), name, arguments, clauses, span);
  }

  public FunctionCall(
      List<String> qualifier,
      String name,
      List<? extends SqlNode> arguments,
      Clauses clauses,
      Span span) {
    super(Form.FUNCTION, name, arguments, span);
    this.qualifier = List.copyOf(qualifier);
    this.clauses = clauses;
  }
}
