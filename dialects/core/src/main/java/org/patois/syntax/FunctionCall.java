package org.patois.syntax;

import com.google.common.base.Ascii;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** A call by name. Its operands are its arguments, and then the nodes of its clauses. */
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

  /** {@code name => value} among the arguments. */
  public static final class NamedArgument extends Phrase {
    public NamedArgument(SqlNode value, SqlIdentifier name, Span span) {
      super(span, value, name);
    }

    public SqlNode value() {
      return part(0);
    }

    public String name() {
      return Name.simple(part(1));
    }

    @Override
    public SqlKind getKind() {
      return SqlKind.ARGUMENT_ASSIGNMENT;
    }

    @Override
    public void write(Printer out) {
      out.print(out.name(name()), " => ", value());
    }
  }

  public FunctionCall(String name, List<SqlNode> arguments, Clauses clauses, Span span) {
    this(List.of(), name, arguments, clauses, span);
  }

  public FunctionCall(
      List<String> qualifier, String name, List<SqlNode> arguments, Clauses clauses, Span span) {
    super(span, qualifier, name, arguments, clauses);
  }

  /** The names before the function's own. */
  public List<String> qualifier() {
    return part(0);
  }

  public String name() {
    return part(1);
  }

  public List<SqlNode> arguments() {
    return part(2);
  }

  public SqlNode argument(int index) {
    return arguments().get(index);
  }

  public Clauses clauses() {
    return part(3);
  }

  @Override
  public SqlKind getKind() {
    return SqlKind.OTHER_FUNCTION;
  }

  @Override
  protected String operatorName() {
    return name();
  }

  @Override
  public void write(Printer out) {
    Clauses clauses = clauses();
    if (arguments().isEmpty()
        && qualifier().isEmpty()
        && out.isCalledBare(name())
        && clauses.equals(Clauses.NONE)) {
      out.print(Ascii.toUpperCase(name()));
      return;
    }
    out.print(qualifier().isEmpty() ? "" : out.name(qualifier()) + ".", out.function(name()));
    out.print("(", clauses.star ? "*" : clauses.distinct ? "DISTINCT " : "");
    for (int i = 0; i < arguments().size(); i++) {
      out.print(
          i > 0 ? ", " : "",
          clauses.variadic && i == arguments().size() - 1 ? "VARIADIC " : "",
          argument(i));
    }
    out.print(
        out.clause(
            clauses.withinGroup ? ") WITHIN GROUP (ORDER BY " : " ORDER BY ", clauses.order));
    out.print(
        out.clause(") FILTER (WHERE ", clauses.filter), ")", out.clause(" OVER ", clauses.over));
  }
}
