package org.patois.flink.plan;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.patois.flink.catalog.FlinkTable;
import org.patois.flink.value.Carrier;
import org.patois.flink.value.Carriers;
import org.patois.flink.worker.Program;
import org.patois.interop.Interop;
import org.patois.plan.Expansion;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.TableRead;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** Writes what gives rise to rows: scans, VALUES, and set-returning calls. */
final class Leaves {
  private final Translation translation;
  private final Scalars scalars;

  Leaves(Translation translation) {
    this.translation = translation;
    this.scalars = translation.scalars;
  }

  Query scan(TableRead scan) {
    if (!(scan.relation instanceof FlinkTable table)) {
      throw Refusals.of("reading " + scan.relation.name());
    }
    List<Term> stored = new ArrayList<>();
    for (DataType type : table.columnTypes()) {
      int index = stored.size();
      stored.add(
          new Term("t." + table.columnName(index), Carriers.column(type, table.flinkType(index))));
    }
    Scalars.Arguments needed = new Scalars.Arguments(Plans.expressions(scan), stored);
    List<Term> read = new ArrayList<>();
    for (int index : needed.read().stream().toArray()) {
      Carrier carrier = stored.get(index).carrier();
      read.add(
          Carriers.readingChanges(carrier, Interop.of(translation.dialect))
              ? scalars.as(
                  new RexInputRef(index, carrier.type()), stored, Carriers.computed(carrier.type()))
              : stored.get(index));
    }
    Query rows = Query.select(read, "FROM " + table.name() + " AS t");
    return scalars.project(
        scalars.filter(rows, Exprs.map(scan.filters, needed::over)),
        Exprs.map(scan.projections, needed::over));
  }

  /** Each row also has its number, by which it keeps its place. */
  Query list(RowList list) {
    if (list.rows.size() == 1) {
      return scalars.project(Query.UNIT, list.rows.get(0));
    }
    List<DataType> types = Plans.types(list);
    List<List<RexNode>> numbered = new ArrayList<>();
    for (List<RexNode> row : list.rows) {
      row.forEach(Refusals::check);
      numbered.add(
          ImmutableList.<RexNode>builder()
              .addAll(row)
              .add(translation.intrinsics.number(numbered.size()))
              .build());
    }
    types.add(Exprs.typeOf(translation.intrinsics.number(0)));
    Query rows =
        translation.functions.lateral(
            Query.UNIT,
            new Program.Listing(numbered),
            List.of(),
            types.stream().map(Carriers::computed).toList(),
            translation.isRepeatable(Plans.expressions(list), Query.UNIT));
    int width = Plans.width(list);
    return rows.shaped(width, List.of(ascending(rows.column(width))));
  }

  Query expansion(Expansion expansion) {
    Query input = translation.lower(expansion.input());
    Scalars.Arguments arguments = new Scalars.Arguments(expansion.calls, input.row());
    List<DataType> types = Plans.types(expansion);
    Query expanded =
        translation.functions.lateral(
            input,
            new Program.Expanding(Exprs.map(expansion.calls, arguments::over)),
            arguments.terms(),
            Util.skip(types, input.width()).stream().map(Carriers::computed).toList(),
            translation.isRepeatable(expansion.calls, input));
    int hidden = input.carriers().size() - input.width();
    List<RexNode> columns =
        Exprs.map(
            Plans.columns(expansion),
            column -> Exprs.renumber(column, i -> i < input.width() ? i : i + hidden));
    List<Key> order = new ArrayList<>(input.order());
    if (!order.isEmpty() || isOneRow(expansion.input())) {
      order.add(ascending(Util.last(columns)));
    }
    return scalars.project(expanded.shaped(input.width(), order), columns);
  }

  private static boolean isOneRow(RelNode plan) {
    return plan instanceof Project || plan instanceof Filter
        ? isOneRow(plan.getInput(0))
        : (plan instanceof RowList list && list.rows.size() == 1)
            || (plan instanceof Grouping grouping && grouping.keys.isEmpty());
  }

  private static Key ascending(RexNode number) {
    return new Key(number, Ordering.NATURAL, false, false);
  }
}
