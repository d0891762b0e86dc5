package org.patois.rules;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.FunctionUse;
import org.patois.catalog.TableDefinition;
import org.patois.error.SqlError;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.eval.Interpreter;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.TableRead;
import org.patois.session.Session;

/** What a scan gives, as told by running its filters on a sample of the table. */
final class ScanEstimate {
  /** With fewer sampled rows than this, a share of them is mostly chance. */
  private static final int ENOUGH_ROWS = 16;

  private final TableRead scan;
  private final Statistics.Contents table;
  private final Estimates estimates;
  private final Session session;
  private final Map<Integer, Spread> spreads = new HashMap<>();
  private final Map<Integer, Optional<Range>> ranges = new HashMap<>();

  /** The share of the table that each filter keeps of what those before it have. */
  private final double[] shares;

  /** The sampled rows that pass the filters; null if there are no filters. */
  private final @Nullable List<@Nullable Object[]> passed;

  /** The least and greatest of some integers. */
  record Range(double least, double greatest) {}

  ScanEstimate(TableRead scan, Statistics.Contents table, Estimates estimates, Session session) {
    this.scan = scan;
    this.table = table;
    this.estimates = estimates;
    this.session = session;
    this.shares = new double[scan.filters.size()];
    List<@Nullable Object[]> left = null;
    for (int i = 0; i < shares.length; i++) {
      RexNode filter = scan.filters.get(i);
      List<@Nullable Object[]> before = left == null ? table.sample() : left;
      left = canRun(filter) ? passing(filter, before) : before;
      shares[i] = share(filter, before, left);
    }
    this.passed = left;
  }

  double rows() {
    return table.rows() * share();
  }

  private double share() {
    double product = 1;
    for (double share : shares) {
      product *= share;
    }
    return product;
  }

  private List<@Nullable Object[]> passed() {
    return passed == null ? table.sample() : passed;
  }

  /** The share of the scan's rows that would pass one more condition, over the table's row. */
  double share(RexNode condition) {
    return share(condition, passed(), canRun(condition) ? passing(condition, passed()) : passed());
  }

  private double share(
      RexNode condition, List<@Nullable Object[]> before, List<@Nullable Object[]> after) {
    if (Expr.operationOf(condition) == Operation.Control.RECHECK) {
      return 1;
    } else if (!canRun(condition)) {
      return guess(condition);
    }
    double hits = after.size();
    double tried = before.size();
    if (tried < ENOUGH_ROWS && table.sample().size() < table.rows()) {
      // A condition that can fail is kept from the rows that its guards have dropped.
      if (!Exprs.isHarmless(condition)) {
        return guess(condition);
      }
      hits = passing(condition, table.sample()).size();
      tried = table.sample().size();
    }
    return hits > 1 ? hits / tried : Math.min(guess(condition), (hits + 0.5) / Math.max(1, tried));
  }

  private double guess(RexNode condition) {
    return new Selectivity(estimates, value -> unfiltered(value).withoutOrigin(), this::guessPart)
        .of(condition);
  }

  private double guessPart(RexNode condition) {
    return Exprs.isHarmless(condition) && canRun(condition)
        ? share(condition, table.sample(), passing(condition, table.sample()))
        : guess(condition);
  }

  /** Whether an expression needs only the row, and runs no code but the dialect's own. */
  private boolean canRun(RexNode value) {
    int width = ((TableDefinition) scan.relation).columns().size();
    return !Expr.has(value, Expr.Trait.VOLATILE)
        && !Expr.has(value, Expr.Trait.SUB_QUERY)
        && !Expr.has(value, Expr.Trait.OPEN_SUBJECT)
        && !Expr.has(value, Expr.Trait.OPEN_ELEMENT)
        && Exprs.columns(value).length() <= width
        && !Exprs.contains(value, ScanEstimate::isForeign);
  }

  private static boolean isForeign(RexNode part) {
    Operation operation = Expr.operationOf(part);
    return operation instanceof Operation.Parameter
        || operation instanceof Operation.Variable
        || Exprs.valueOf(part) instanceof FunctionUse
        || (operation instanceof Operation.Invoke call && !call.routine().builtIn());
  }

  private List<@Nullable Object[]> passing(RexNode condition, List<@Nullable Object[]> rows) {
    List<@Nullable Object> truths = values(condition, rows);
    List<@Nullable Object[]> kept = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      if (Boolean.TRUE.equals(truths.get(i))) {
        kept.add(rows.get(i));
      }
    }
    return kept;
  }

  /** NULL stands for an error. */
  private List<@Nullable Object> values(RexNode value, List<@Nullable Object[]> rows) {
    Evaluator evaluator = Interpreter.standalone().compile(value);
    Frame frame = new Frame(session);
    List<@Nullable Object> values = new ArrayList<>(rows.size());
    for (@Nullable Object[] row : rows) {
      session.checkCancelled();
      try {
        values.add(evaluator.evaluate(row, frame));
      } catch (SqlError e) {
        e.rethrowIfFinal();
        values.add(null);
      }
    }
    return values;
  }

  /** The spread of an expression over the table's row, among the rows that the scan gives. */
  Spread spread(RexNode value) {
    Spread spread = unfiltered(value);
    BitSet read = Exprs.columns(value);
    double own = 1;
    double others = 1;
    for (int i = 0; i < shares.length; i++) {
      boolean sameColumns = Exprs.columns(scan.filters.get(i)).equals(read);
      own *= sameColumns ? shares[i] : 1;
      others *= sameColumns ? 1 : shares[i];
    }
    return spread.atMost(spread.distinct() * own).thinned(table.rows() * own, others);
  }

  private Spread unfiltered(RexNode value) {
    if (value instanceof RexInputRef column) {
      return canRun(column)
          ? spreads.computeIfAbsent(column.getIndex(), this::ofColumn)
          : Spread.unique(table.rows());
    }
    Spread spread = Selectivity.spread(value, this::unfiltered, table.rows());
    if (spread.origin() == null && spread.distinct() > 1 && canRun(value)) {
      // A function such as the year of a date has far fewer values than its argument.
      int found = new HashSet<>(values(value, passed())).size();
      return found * ENOUGH_ROWS < passed().size() ? spread.atMost(found) : spread;
    }
    return spread;
  }

  private Spread ofColumn(int column) {
    double nulls = 0;
    for (@Nullable Object[] row : table.sample()) {
      nulls += row[column] == null ? 1 : 0;
    }
    return new Spread(
        Math.max(1, table.distinct(List.of(column))),
        nulls / (table.sample().size() + 1),
        new Spread.Origin(scan, column));
  }

  /** The combinations of some of the table's columns, among the rows that the scan gives. */
  double distinct(List<Integer> columns) {
    return Spread.remaining(Math.max(1, table.distinct(columns)), table.rows(), share());
  }

  /** The range of a column of integers, in the table or in the scan's rows; null if unknown. */
  @Nullable Range range(int column, boolean filtered) {
    return ranges
        .computeIfAbsent(filtered ? ~column : column, key -> findRange(column, filtered))
        .orElse(null);
  }

  private Optional<Range> findRange(int column, boolean filtered) {
    LongSummaryStatistics seen = new LongSummaryStatistics();
    for (@Nullable Object[] row : filtered ? passed() : table.sample()) {
      if (row[column] instanceof Integer || row[column] instanceof Long) {
        seen.accept(((Number) requireNonNull(row[column])).longValue());
      }
    }
    return seen.getCount() < ENOUGH_ROWS
        ? Optional.empty()
        : Optional.of(new Range((double) seen.getMin(), (double) seen.getMax()));
  }
}
