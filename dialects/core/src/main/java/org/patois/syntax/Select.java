package org.patois.syntax;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.jspecify.annotations.Nullable;

/** Calcite's SELECT, with two more operands: the keys of DISTINCT ON, and GROUP BY's DISTINCT. */
public final class Select extends SqlSelect implements Node {
  private static final int DISTINCT_ON = 12;
  private static final int HINTS = 11;

  /** The clauses between SELECT and FROM. */
  public record Head(boolean distinct, List<SqlNode> distinctOn, List<SelectItem> items) {}

  /** The GROUP BY and HAVING clauses. */
  public record Grouping(List<SqlNode> keys, boolean distinct, @Nullable SqlNode having) {
    public static final Grouping NONE = new Grouping(List.of(), false, null);
  }

  private final Span span;
  private SqlNodeList distinctOn;
  private @Nullable SqlNode distinctSets;
  private @Nullable SqlNodeList locks;

  public Select(
      Head head,
      @Nullable SqlNode from,
      @Nullable SqlNode where,
      Grouping grouping,
      List<WindowSpec> windows,
      Span span) {
    super(
        span.pos(),
        head.distinct ? SqlNodeList.of(SqlSelectKeyword.DISTINCT.symbol(span.pos())) : null,
        new SqlNodeList(
            Lists.transform(head.items, SelectItem::bare),
            head.items.isEmpty() ? span.pos() : head.items.get(0).getParserPosition()),
        from == null ? null : FromItem.bare(from),
        where,
        grouping.keys.isEmpty() ? null : new SqlNodeList(grouping.keys, span.pos()),
        grouping.having,
        new SqlNodeList(windows, span.pos()),
        null,
        null,
        null,
        null,
        null);
    this.span = span;
    this.distinctOn = new SqlNodeList(head.distinctOn, pos);
    this.distinctSets = grouping.distinct ? SqlSelectKeyword.DISTINCT.symbol(pos) : null;
  }

  /** A SELECT with no other clause. */
  public static Select of(List<SelectItem> items, Span span) {
    return new Select(
        new Head(false, List.of(), items), null, null, Grouping.NONE, List.of(), span);
  }

  /** {@code SELECT * FROM table}. */
  public static Select allFrom(SqlNode table, Span span) {
    Select select = of(List.of(SelectItem.of(new Star(null, span))), span);
    select.setFrom(FromItem.bare(table));
    return select;
  }

  /** This SELECT with another select list. */
  public Select withItems(List<SelectItem> items) {
    Select copy = SqlNode.clone(this);
    copy.setSelectList(new SqlNodeList(Lists.transform(items, SelectItem::bare), pos));
    return copy;
  }

  public List<SelectItem> items() {
    return getSelectList().stream().map(SelectItem::of).toList();
  }

  public List<SqlNode> distinctOn() {
    return distinctOn;
  }

  /** Whether GROUP BY DISTINCT drops the grouping sets that come twice. */
  public List<LockingClause> locks() {
    return locks == null ? List.of() : Lists.transform(locks, LockingClause.class::cast);
  }

  /** Adds a locking clause, which the grammar meets only after ORDER BY. */
  public void lock(LockingClause clause) {
    List<SqlNode> all = new ArrayList<>(locks());
    all.add(clause);
    locks = new SqlNodeList(all, pos);
  }

  public boolean hasDistinctGroupingSets() {
    return distinctSets != null;
  }

  @Override
  public Span span() {
    return span;
  }

  @Override
  public SqlOperator getOperator() {
    return Parts.operator(
        "SELECT",
        SqlKind.SELECT,
        span,
        (operands, place) -> {
          Select copy = of(List.of(), place);
          IntStream.range(0, operands.length).forEach(i -> copy.setOperand(i, operands[i]));
          return copy;
        });
  }

  @Override
  public List<SqlNode> getOperandList() {
    List<SqlNode> operands = new ArrayList<>(super.getOperandList());
    Collections.addAll(operands, distinctOn, distinctSets, locks);
    return Collections.unmodifiableList(operands);
  }

  @Override
  public void setOperand(int index, @Nullable SqlNode operand) {
    switch (index) {
      case HINTS -> setHints((SqlNodeList) operand);
      case DISTINCT_ON -> distinctOn = operand == null ? SqlNodeList.EMPTY : (SqlNodeList) operand;
      case DISTINCT_ON + 1 -> distinctSets = operand;
      case DISTINCT_ON + 2 -> locks = (SqlNodeList) operand;
      default -> super.setOperand(index, operand);
    }
  }

  @Override
  public void write(Printer out) {
    out.print(isDistinct() ? "SELECT DISTINCT" : "SELECT");
    out.print(out.clause(" DISTINCT ON (", distinctOn), distinctOn.isEmpty() ? "" : ")");
    out.print(
        out.clause(" ", getSelectList()),
        out.clause(" FROM ", getFrom()),
        out.clause(" WHERE ", getWhere()));
    out.print(out.clause(distinctSets == null ? " GROUP BY " : " GROUP BY DISTINCT ", getGroup()));
    out.print(out.clause(" HAVING ", getHaving()), out.clause(" WINDOW ", getWindowList()));
    locks().forEach(clause -> out.print(" ", clause));
  }

  @Override
  public void validate(SqlValidator validator, SqlValidatorScope scope) {
    throw StockValidation.notRewritten();
  }

  @Override
  public void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
    Printer.unparse(this, writer, leftPrec, rightPrec);
  }
}
