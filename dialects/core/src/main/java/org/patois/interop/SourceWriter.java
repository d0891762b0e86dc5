package org.patois.interop;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.util.Util;
import org.patois.plan.Comparison;

/** Writes a source's SQL. Text and names from a statement reach it only as parameters. */
public final class SourceWriter {
  /** Stands in the text for a parameter until all is written. No name can hold a NUL. */
  private static final Pattern MARK = Pattern.compile("\0(\\d+)\0");

  /** The values of the question marks in {@link #query}, in order. */
  final List<Object> parameters = new ArrayList<>();

  private final List<Object> marked = new ArrayList<>();
  private final SourceQuery query;
  private final SourceEngine engine;

  SourceWriter(SourceQuery query) {
    this.query = query;
    this.engine = query.table.engine;
  }

  String query() {
    List<String> outputs = new ArrayList<>();
    for (Term output : query.outputs) {
      String sql = write(output);
      outputs.add(
          (isOrdered(outputs.size()) ? engine.ordered(sql, output.kind()) : sql)
              + " AS c"
              + outputs.size());
    }
    SourceQuery.Shape shape = query.shape;
    String select =
        (outputs.isEmpty() ? "SELECT 1" : "SELECT " + String.join(", ", outputs))
            + " FROM "
            + query.table.sql
            + clause(" WHERE ", " AND ", conditions())
            + clause(
                " GROUP BY ",
                ", ",
                IntStream.rangeClosed(1, shape.keyCount()).mapToObj(Integer::toString).toList())
            + clause(" ORDER BY ", ", ", shape.order().stream().map(SourceWriter::order).toList())
            + (shape.isLimited()
                ? " LIMIT " + (shape.count() < 0 ? Long.MAX_VALUE - shape.offset() : shape.count())
                : "")
            + (shape.offset() > 0 ? " OFFSET " + shape.offset() : "");
    return MARK.matcher(engine.finish(select, query.outputs))
        .replaceAll(
            mark -> {
              parameters.add(marked.get(Integer.parseInt(mark.group(1))));
              return "?";
            });
  }

  private boolean isOrdered(int output) {
    return output < query.shape.keyCount()
        || query.shape.order().stream().anyMatch(key -> key.output() == output);
  }

  private static String clause(String keyword, String separator, List<String> items) {
    return items.isEmpty() ? "" : keyword + String.join(separator, items);
  }

  private static String order(SourceQuery.Order key) {
    return (key.output() + 1)
        + (key.descending() ? " DESC" : "")
        + (key.nullsFirst() ? " NULLS FIRST" : " NULLS LAST");
  }

  /**
   * A source tests conditions in any order. Those that can fail therefore go into one CASE, each
   * after the conditions that guard it. The others also stand alone, where an index can serve them.
   */
  private List<String> conditions() {
    List<Term> filters = query.filters;
    int lastGuarded = 0;
    for (int i = 0; engine.reordersFailures() && i < filters.size(); i++) {
      lastGuarded = filters.get(i).mayFail() ? i : lastGuarded;
    }
    List<String> conditions = new ArrayList<>();
    StringBuilder guards = new StringBuilder("CASE");
    for (int i = 0; i < filters.size(); i++) {
      String sql = write(filters.get(i));
      if (i == 0 || i > lastGuarded || !filters.get(i).mayFail()) {
        conditions.add(sql);
      }
      if (i < lastGuarded) {
        guards.append(" WHEN ").append(sql).append(" IS NOT TRUE THEN FALSE");
      } else if (i == lastGuarded && i > 0) {
        conditions.add(guards + " ELSE " + sql + " END");
      }
    }
    return conditions;
  }

  public SourceTable.SourceColumn source(Term column) {
    return query.table.sourceColumns.get(column.index());
  }

  public String parameter(Object value) {
    marked.add(value);
    return "\0" + (marked.size() - 1) + "\0";
  }

  public String write(Term term) {
    List<Term> operands = term.operands();
    return switch (term.op()) {
      case COLUMN -> source(term).sql();
      case VALUE -> engine.value(term, this);
      case COMPARE -> {
        Comparison how = (Comparison) requireNonNull(term.detail());
        List<String> sides = engine.comparands(term, this);
        yield "(" + sides.get(0) + " " + how.symbol() + " " + sides.get(1) + ")";
      }
      case IN -> {
        List<String> all = engine.comparands(term, this);
        yield "(" + all.get(0) + " IN (" + String.join(", ", Util.skip(all)) + "))";
      }
      case AND, OR -> junction(term);
      case NOT -> "(NOT " + write(operands.get(0)) + ")";
      case IS_NULL -> "(" + write(operands.get(0)) + " IS NULL)";
      // The word FALSE may name a column.
      case IS_TRUE -> "coalesce(" + write(operands.get(0)) + ", 1 = 0)";
      case COALESCE -> "coalesce(" + list(operands) + ", NULL)";
      case CASE -> {
        StringBuilder sql = new StringBuilder("CASE");
        for (int i = 0; i + 1 < operands.size(); i += 2) {
          sql.append(" WHEN " + write(operands.get(i)) + " THEN " + write(operands.get(i + 1)));
        }
        yield sql + " ELSE " + write(Util.last(operands)) + " END";
      }
      case LIKE ->
          engine.like(write(operands.get(0)), (Term.Like) requireNonNull(term.detail()), this);
      case AGGREGATE -> aggregate(term);
      case WIDEN, CALL -> engine.call(term, this);
    };
  }

  String list(List<Term> terms) {
    return terms.stream().map(this::write).collect(Collectors.joining(", "));
  }

  private String junction(Term term) {
    List<String> parts = term.operands().stream().map(this::write).toList();
    String plain = "(" + String.join(" " + term.op() + " ", parts) + ")";
    // A planner sorts the parts of a condition, but evaluates those of a value from left to right.
    return term.mayFail() && engine.reordersFailures()
        ? "CASE " + plain + " WHEN TRUE THEN TRUE WHEN FALSE THEN FALSE END"
        : plain;
  }

  private String aggregate(Term term) {
    if (term.operands().isEmpty()) {
      return "count(*)";
    }
    String[] words = String.valueOf(term.detail()).split(" ", -1);
    String argument = engine.ordered(write(term.operand(0)), term.operand(0).kind());
    return engine.aggregate(words[0], (words.length > 1 ? "DISTINCT " : "") + argument);
  }
}
