package org.patois.syntax;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.util.ImmutableNullableList;
import org.jspecify.annotations.Nullable;

/** Calcite's item of WITH, with one more operand for its {@link Options}. */
public final class WithItem extends SqlWithItem implements Node {
  private static final int OPTIONS = 4;

  /** {@code SEARCH DEPTH|BREADTH FIRST BY columns SET order}. */
  public record Search(boolean depthFirst, List<SqlIdentifier> columns, SqlIdentifier order) {}

  /** {@code CYCLE columns SET mark TO found DEFAULT otherwise USING path}. */
  public record Cycle(
      List<SqlIdentifier> columns,
      SqlIdentifier mark,
      SqlNode found,
      SqlNode otherwise,
      SqlIdentifier path) {}

  /** What an item says besides its name, columns and query. */
  public static final class Options extends Phrase {
    public Options(
        boolean materialized, @Nullable Search search, @Nullable Cycle cycle, Span span) {
      super(span, materialized, search, cycle);
    }

    /** Whether it is written {@code AS MATERIALIZED}, so that its readers get stored rows. */
    public boolean isMaterialized() {
      return part(0);
    }

    public @Nullable Search search() {
      return part(1);
    }

    public @Nullable Cycle cycle() {
      return part(2);
    }

    @Override
    public void write(Printer out) {
      Search search = search();
      Cycle cycle = cycle();
      if (search != null) {
        out.print(
            " SEARCH ",
            search.depthFirst ? "DEPTH" : "BREADTH",
            " FIRST BY ",
            search.columns,
            " SET ",
            search.order);
      }
      if (cycle != null) {
        out.print(" CYCLE ", cycle.columns, " SET ", cycle.mark, " TO ", out.constant(cycle.found));
        out.print(" DEFAULT ", out.constant(cycle.otherwise), " USING ", cycle.path);
      }
    }
  }

  private Options options;

  public WithItem(
      SqlIdentifier name,
      @Nullable SqlNodeList columns,
      SqlNode query,
      boolean recursive,
      Options options) {
    super(
        name.getParserPosition(),
        name,
        columns,
        query,
        SqlLiteral.createBoolean(recursive, name.getParserPosition()));
    this.options = options;
  }

  public Options options() {
    return options;
  }

  @Override
  public Span span() {
    return options.span();
  }

  @Override
  public SqlOperator getOperator() {
    return Parts.operator(
        "WITH_ITEM",
        SqlKind.WITH_ITEM,
        span(),
        (parts, place) -> {
          WithItem copy = new WithItem(name, null, query, false, options);
          IntStream.range(0, parts.length).forEach(i -> copy.setOperand(i, parts[i]));
          return copy;
        });
  }

  @Override
  public List<SqlNode> getOperandList() {
    return ImmutableNullableList.of(name, columnList, query, recursive, options);
  }

  @Override
  public void setOperand(int index, @Nullable SqlNode operand) {
    if (index == OPTIONS) {
      options = (Options) requireNonNull(operand);
    } else {
      super.setOperand(index, operand);
    }
  }

  @Override
  public void write(Printer out) {
    out.print(name, out.clause(" (", columnList), columnList == null ? "" : ")");
    out.print(options.isMaterialized() ? " AS MATERIALIZED (" : " AS (", query, ")", options);
  }

  @Override
  public void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
    Printer.unparse(this, writer, leftPrec, rightPrec);
  }
}
