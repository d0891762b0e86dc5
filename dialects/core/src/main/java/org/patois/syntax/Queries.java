package org.patois.syntax;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSetOperator;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidator;
import org.jspecify.annotations.Nullable;

/** The nodes that build queries from other queries and tables. */
public final class Queries {
  private Queries() {}

  /** ORDER BY, OFFSET and LIMIT. Under WITH it is the body, so that its keys see the items. */
  public static final class OrderBy extends SqlOrderBy implements Node {
    private static final List<String> FIELDS = List.of("query", "orderList", "offset", "fetch");

    private final Span span;

    public OrderBy(
        SqlNode query,
        SqlNodeList keys,
        @Nullable SqlNode offset,
        @Nullable SqlNode fetch,
        Span span) {
      super(span.pos(), query, keys, offset, fetch);
      this.span = span;
    }

    @Override
    public Span span() {
      return span;
    }

    @Override
    public SqlOperator getOperator() {
      return Parts.operator(
          "ORDER BY",
          SqlKind.ORDER_BY,
          span,
          (parts, place) ->
              new OrderBy(parts[0], (SqlNodeList) parts[1], parts[2], parts[3], place));
    }

    /**
     * Calcite keeps the operands in public final fields, which hosts read, so those must change.
     */
    @Override
    public void setOperand(int index, @Nullable SqlNode operand) {
      try {
        java.lang.reflect.Field field = SqlOrderBy.class.getField(FIELDS.get(index));
        field.setAccessible(true);
        field.set(this, operand);
      } catch (ReflectiveOperationException e) {
        throw new UnsupportedOperationException(e);
      }
    }

    @Override
    public void write(Printer out) {
      // A locking clause must not come before ORDER BY, unless it is within parentheses.
      out.print(
          out.term(
              query,
              query instanceof Select select
                  ? select.locks().isEmpty()
                  : query instanceof SetOperation));
      out.tail(this);
    }

    @Override
    public void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
      Printer.unparse(this, writer, leftPrec, rightPrec);
    }
  }

  /** The count of FETCH FIRST ... WITH TIES. */
  public static final class WithTies extends Phrase {
    public WithTies(SqlNode count, Span span) {
      super(span, count);
    }

    public SqlNode count() {
      return part(0);
    }

    @Override
    public void write(Printer out) {
      out.print("FETCH FIRST (", count(), ") ROWS WITH TIES");
    }
  }

  /** WITH, before a query or a data change. */
  public static final class With extends SqlWith implements Node {
    private final Span span;

    public With(SqlNodeList items, SqlNode body, Span span) {
      super(span.pos(), items, body);
      this.span = span;
    }

    @Override
    public Span span() {
      return span;
    }

    @Override
    public SqlOperator getOperator() {
      return Parts.operator(
          "WITH",
          SqlKind.WITH,
          span,
          (parts, place) -> new With((SqlNodeList) parts[0], parts[1], place));
    }

    @Override
    public void write(Printer out) {
      if (withList.isEmpty()) {
        out.print(body);
        return;
      }
      boolean recursive =
          withList.stream().anyMatch(item -> ((WithItem) item).recursive.booleanValue());
      out.print(
          recursive ? "WITH RECURSIVE " : "WITH ",
          withList,
          " ",
          out.term(body, !(body instanceof With)));
    }

    @Override
    public void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
      Printer.unparse(this, writer, leftPrec, rightPrec);
    }
  }

  /** A join, or a comma between tables. */
  public static final class Join extends SqlJoin implements Node {
    private final Span span;

    public Join(
        SqlNode left,
        boolean natural,
        JoinType type,
        SqlNode right,
        JoinConditionType kind,
        @Nullable SqlNode condition,
        Span span) {
      super(
          span.pos(),
          FromItem.bare(left),
          SqlLiteral.createBoolean(natural, span.pos()),
          type.symbol(span.pos()),
          FromItem.bare(right),
          kind.symbol(span.pos()),
          condition);
      this.span = span;
    }

    @Override
    public Span span() {
      return span;
    }

    @Override
    public SqlOperator getOperator() {
      return Parts.operator(
          "JOIN",
          SqlKind.JOIN,
          span,
          (parts, place) -> {
            Join copy =
                new Join(
                    getLeft(), false, getJoinType(), getRight(), getConditionType(), null, place);
            IntStream.range(0, parts.length).forEach(i -> copy.setOperand(i, parts[i]));
            return copy;
          });
    }

    @Override
    public void write(Printer out) {
      write(out, true);
    }

    /** Within a join a comma is a CROSS JOIN, since it may bind less tightly than the word. */
    void write(Printer out, boolean mayUseComma) {
      boolean comma = getJoinType() == JoinType.COMMA && mayUseComma && getCondition() == null;
      out.print(comma ? getLeft() : out.joined(getLeft()));
      boolean cross = getJoinType() == JoinType.COMMA || getJoinType() == JoinType.CROSS;
      out.print(
          comma ? ", " : isNatural() ? " NATURAL " : " ",
          comma ? "" : cross ? "CROSS JOIN " : getJoinType() + " JOIN ");
      boolean nested = getRight() instanceof Join;
      out.print(nested ? "(" : "", out.joined(getRight()), nested ? ")" : "");
      out.print(getConditionType() == JoinConditionType.USING ? " USING (" : "");
      out.print(
          out.clause(getConditionType() == JoinConditionType.USING ? "" : " ON ", getCondition()));
      out.print(getConditionType() == JoinConditionType.USING ? ")" : "");
    }

    @Override
    public void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
      Printer.unparse(this, writer, leftPrec, rightPrec);
    }
  }

  /** UNION, INTERSECT or EXCEPT, as its kind says. */
  public static final class SetOperation extends Phrase {
    public SetOperation(SqlKind kind, boolean all, SqlNode left, SqlNode right, Span span) {
      super(span, kind, all, left, right);
    }

    public boolean isAll() {
      return part(1);
    }

    public SqlNode left() {
      return part(2);
    }

    public SqlNode right() {
      return part(3);
    }

    @Override
    public SqlKind getKind() {
      return part(0);
    }

    @Override
    protected Role roleOf(SqlNode operand) {
      return Role.QUERY;
    }

    @Override
    public SqlOperator getOperator() {
      SqlOperator copier = super.getOperator();
      return new SqlSetOperator(getKind() + (isAll() ? " ALL" : ""), getKind(), 14, isAll()) {

        @Override
        public SqlCall createCall(
            @Nullable SqlLiteral quantifier, SqlParserPos place, @Nullable SqlNode... operands) {
          return copier.createCall(quantifier, place, operands);
        }

        @Override
        public SqlNode rewriteCall(SqlValidator validator, SqlCall call) {
          return copier.rewriteCall(validator, call);
        }
      };
    }

    @Override
    public void write(Printer out) {
      boolean chained =
          left() instanceof SetOperation earlier && out.chains(earlier.getKind(), getKind());
      out.print(out.term(left(), chained || left() instanceof Select || left() instanceof Values));
      out.print(
          " ",
          getKind(),
          isAll() ? " ALL " : " ",
          out.term(right(), right() instanceof Select || right() instanceof Values));
    }
  }

  /** VALUES. */
  public static final class Values extends Phrase {
    public Values(List<RowConstructor> rows, Span span) {
      super(span, rows);
    }

    public List<RowConstructor> rows() {
      return part(0);
    }

    @Override
    public SqlKind getKind() {
      return SqlKind.VALUES;
    }

    @Override
    public void write(Printer out) {
      String separator = "VALUES (";
      for (RowConstructor row : rows()) {
        out.print(separator, row.fields(), ")");
        separator = ", (";
      }
    }
  }

  /** ROLLUP, CUBE or GROUPING SETS in GROUP BY, as its kind says. */
  public static final class GroupingSets extends Phrase {
    public GroupingSets(SqlKind kind, List<SqlNode> elements, Span span) {
      super(span, kind, elements);
    }

    public List<SqlNode> elements() {
      return part(1);
    }

    @Override
    public SqlKind getKind() {
      return part(0);
    }

    @Override
    public void write(Printer out) {
      out.print(out.groupingSets(getKind()), " (", elements(), ")");
    }
  }
}
