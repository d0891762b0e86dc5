package org.patois.standard;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Uncollect;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.execution.Operator;
import org.patois.execution.Rows;
import org.patois.interop.Speller;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Limit;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.Sorting;
import org.patois.standard.call.Operators;
import org.patois.standard.call.Spelling;
import org.patois.standard.call.Value;
import org.patois.standard.sql.PlanText;
import org.patois.standard.sql.SqlOutput;
import org.patois.standard.sql.SqlText;
import org.patois.standard.unnest.PlanFacts;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;
import org.patois.typing.Dialect;

/**
 * Lowers what makes several rows of one: set-returning functions, and lists too long or too rich
 * for literals. A call gives the rows as an array, which Calcite's {@link Uncollect} takes apart.
 */
public final class RowSets {
  private final Lowering lowering;
  private final Operators operators;

  /** A row as one value. Calcite would take a Java array for a row of its own. */
  public static final class Tuple {
    public final @Nullable Object[] fields;

    Tuple(@Nullable Object[] fields) {
      this.fields = fields;
    }
  }

  RowSets(Lowering lowering) {
    this.lowering = lowering;
    this.operators = lowering.operators;
  }

  Lowered list(RowList list) {
    if (!list.rows.isEmpty() && list.rows.size() <= PlanFacts.MOST_ARMS) {
      // Adapters, and the writer of SQL, know a union better than a call that gives rows.
      return lowering.lower(PlanFacts.asArms(list, RowList.unit(list.getCluster()), row -> row));
    }
    List<RexNode> leaves = new ArrayList<>();
    RelNode template = Plans.mapExpressions(list, cell -> overParameters(cell, leaves));
    return uncollect(Leaves.unit(lowering.cluster), leaves, template);
  }

  /** The expansion whose rows a node reads, unless it also reads their count; else null. */
  static @Nullable RelNode uncountedBelow(RelNode node) {
    RelNode input = node.getInput(0);
    // A sub-query may share the expansion, as two readers of a WITH item do.
    if (!Plans.subQueries(node).isEmpty()
        || Exprs.columns(Plans.expressions(node)).get(Math.max(Plans.width(input) - 1, 0))) {
      return null;
    } else if (input instanceof Filter || input instanceof Limit || input instanceof Sorting) {
      return uncountedBelow(input);
    }
    return input instanceof Expansion ? input : null;
  }

  /**
   * Takes whether the last column is read. In SQL, rows that are counted cannot come one by one.
   */
  Lowered expansion(Expansion expansion, boolean counts) {
    List<RexNode> leaves = new ArrayList<>();
    RelNode input = expansion.input();
    List<RexNode> row = Exprs.map(Plans.columns(input), column -> overParameters(column, leaves));
    RelNode template =
        expansion.rebuild(
            List.of(new RowList(input.getCluster(), Plans.types(input), List.of(row))),
            call -> overParameters(call, leaves));
    if (counts) {
      return uncollect(lowering.lower(input), leaves, template);
    }
    Lowered rows =
        uncollect(
            lowering.lower(input),
            leaves,
            Plans.project(template, Util.skipLast(Plans.columns(template))));
    List<Value> columns = new ArrayList<>(rows.columns());
    columns.add(
        lowering.scalars.lower(Exprs.constant(null, Util.last(Plans.types(template))), List.of()));
    return rows.project(columns);
  }

  /** A template reads the operands of its call as its parameters. */
  private static RexNode overParameters(RexNode value, List<RexNode> leaves) {
    return Exprs.replace(
        Scalars.overLeaves(value, leaves),
        part ->
            part instanceof RexInputRef leaf
                ? Expr.of(new Operation.Parameter(leaf.getIndex()), Exprs.typeOf(leaf))
                : null);
  }

  private Lowered uncollect(Lowered input, List<RexNode> leaves, RelNode template) {
    Operator operator = operators.compiler.compile(template);
    RelDataType any = operators.type(SqlTypeName.ANY);
    RexNode rows =
        operators.call(
            "rows",
            template,
            lowering.cluster.getTypeFactory().createArrayType(any, -1),
            lowering.scalars.ownValues(leaves, input.columns()).stream().map(Value::rex).toList(),
            new RowsInSql(lowering.dialect, template),
            (values, run) -> new LazyList(() -> operator.open(run.nested(values))));
    Lowered source = input.isOverJoin() ? input.fenced() : input;
    RelNode tuples =
        Uncollect.create(
            lowering.cluster.traitSetOf(Convention.NONE),
            source.project(List.of(new Value(rows, PseudoTypes.ANY))).node(),
            false,
            List.of());
    DataType tupleType =
        DataType.record(
            Plans.types(template).stream()
                .map(type -> new Field("", type, Collation.DEFAULT))
                .toList());
    List<Value> fields = new ArrayList<>();
    for (DataType type : Plans.types(template)) {
      int index = fields.size();
      RexNode field =
          operators.call(
              "field" + index,
              tupleType,
              operators.carrier(type),
              List.of(RexInputRef.of(0, tuples.getRowType())),
              (speller, tuple) ->
                  SqlText.required(
                      speller.field(tuple.get(0), tupleType, index),
                      "a set-returning function or a long VALUES"),
              (tuple, run) -> tuple[0] instanceof Tuple row ? row.fields[index] : null);
      fields.add(new Value(field, type));
    }
    return new Lowered(tuples, List.of()).project(fields);
  }

  /**
   * Calcite writes {@code UNNEST(SELECT rows FROM ...)}. Without UNNEST, the call must give a set.
   */
  private record RowsInSql(Dialect dialect, RelNode template) implements Spelling {
    @Override
    public String of(Speller speller, List<String> operands) {
      return new PlanText(dialect, speller, table -> null, operands).rows(template);
    }

    @Override
    public void prepare(SqlOutput output) {
      output.retract("UNNEST", "[\\s(]+SELECT\\s*");
    }
  }

  /** Computes its elements as they are read, so that a LIMIT ends a vast series early. */
  public static final class LazyList extends AbstractList<Object> {
    private final Supplier<Rows> start;

    public LazyList(Supplier<Rows> start) {
      this.start = start;
    }

    @Override
    public Iterator<Object> iterator() {
      Rows rows = Rows.later(start);
      return new AbstractIterator<>() {
        @Override
        protected @Nullable Object computeNext() {
          @Nullable Object[] row = rows.next();
          return row == null ? endOfData() : new Tuple(row);
        }
      };
    }

    @Override
    public Object get(int index) {
      return requireNonNull(Iterators.get(iterator(), index));
    }

    @Override
    public int size() {
      return Iterators.size(iterator());
    }
  }
}
