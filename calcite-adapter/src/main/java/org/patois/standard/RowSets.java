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
import org.apache.calcite.rel.core.Uncollect;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;
import org.patois.execution.Operator;
import org.patois.execution.Rows;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.standard.call.Operators;
import org.patois.standard.call.Value;
import org.patois.standard.unnest.PlanFacts;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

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

  Lowered expansion(Expansion expansion) {
    List<RexNode> leaves = new ArrayList<>();
    RelNode input = expansion.input();
    List<RexNode> row = Exprs.map(Plans.columns(input), column -> overParameters(column, leaves));
    RelNode template =
        expansion.rebuild(
            List.of(new RowList(input.getCluster(), Plans.types(input), List.of(row))),
            call -> overParameters(call, leaves));
    return uncollect(lowering.lower(input), leaves, template);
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
            (values, run) -> new LazyList(() -> operator.open(run.nested(values))));
    Lowered source = input.isOverJoin() ? input.fenced() : input;
    RelNode tuples =
        Uncollect.create(
            lowering.cluster.traitSetOf(Convention.NONE),
            source.project(List.of(new Value(rows, PseudoTypes.ANY))).node(),
            false,
            List.of());
    List<Value> fields = new ArrayList<>();
    for (DataType type : Plans.types(template)) {
      int index = fields.size();
      RexNode field =
          operators.call(
              "field" + index,
              "",
              operators.carrier(type),
              List.of(RexInputRef.of(0, tuples.getRowType())),
              (tuple, run) -> tuple[0] instanceof Tuple row ? row.fields[index] : null);
      fields.add(new Value(field, type));
    }
    return new Lowered(tuples, List.of()).project(fields);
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
