package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Calcite's SELECT, with DISTINCT ON and GROUP BY DISTINCT. */
public final class Select extends SqlSelect {
  public final List<SelectItem> items;
  public final boolean distinct;
  public final List<SqlNode> distinctOn;
  public final boolean distinctGroupingSets;

  /** The clauses between SELECT and FROM. */
  public record Head(boolean distinct, List<SqlNode> distinctOn, List<SelectItem> items) {}

  /** The GROUP BY and HAVING clauses. */
  public record Grouping(List<SqlNode> keys, boolean distinct, @Nullable SqlNode having) {
    public static final Grouping NONE = new Grouping(List.of(), false, null);
  }

  public Select(
      SqlParserPos pos,
      Head head,
      @Nullable SqlNode from,
      @Nullable SqlNode where,
      Grouping grouping,
      List<WindowSpec> windows) {
    super(
        pos,
        head.distinct ? SqlNodeList.of(SqlSelectKeyword.DISTINCT.symbol(pos)) : null,
        new SqlNodeList(head.items, pos),
        from,
        where,
        grouping.keys.isEmpty() ? null : new SqlNodeList(grouping.keys, pos),
        grouping.having,
        new SqlNodeList(windows, pos),
        null,
        null,
        null,
        null,
        null);
    this.items = List.copyOf(head.items);
    this.distinct = head.distinct;
    this.distinctOn = List.copyOf(head.distinctOn);
    this.distinctGroupingSets = grouping.distinct;
  }

  /** This SELECT with another select list. */
  public Select withItems(List<SelectItem> others) {
    return new Select(
        getParserPosition(),
        new Head(distinct, distinctOn, others),
        getFrom(),
        getWhere(),
        new Grouping(
            getGroup() == null ? List.of() : getGroup(), distinctGroupingSets, getHaving()),
        getWindowList().stream().map(WindowSpec.class::cast).toList());
  }

  /** A SELECT with no other clause. */
  public static Select of(List<SelectItem> items, SqlParserPos pos) {
    return new Select(pos, new Head(false, List.of(), items), null, null, Grouping.NONE, List.of());
  }

  /** {@code SELECT * FROM table}. */
  public static Select allFrom(SqlNode table, Span span) {
    SelectItem star = new SelectItem(new Phrase(Form.STAR, "", List.of(), span), "*", null, span);
    return new Select(
        span.pos(),
        new Head(false, List.of(), List.of(star)),
        table,
        null,
        Grouping.NONE,
        List.of());
  }
}
