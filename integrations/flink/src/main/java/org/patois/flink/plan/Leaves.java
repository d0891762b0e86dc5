package org.patois.flink.plan;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;
import org.patois.flink.catalog.FlinkTable;
import org.patois.flink.rewrite.Refusals;
import org.patois.flink.value.Carrier;
import org.patois.flink.value.Carriers;
import org.patois.flink.worker.Program;
import org.patois.interop.Interop;
import org.patois.plan.Expansion;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.TableRead;
import org.patois.type.DataType;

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
      LogicalType declared = table.flinkType(index);
      Term column = new Term("t." + table.columnName(index), Carriers.column(type, declared));
      // Flink would join on a time attribute by watermarks, and drop the rows that come late.
      stored.add(
          LogicalTypeChecks.canBeTimeAttributeType(declared)
                  && LogicalTypeChecks.isTimeAttribute(declared)
              ? column.from(column.cast(column.carrier().flinkType()))
              : column);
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

  Query list(RowList list) {
    if (list.rows.size() == 1) {
      return scalars.project(Query.UNIT, list.rows.get(0));
    }
    List<RexNode> all = Plans.expressions(list);
    all.forEach(Refusals::check);
    return translation
        .functions
        .lateral(
            Query.UNIT,
            new Program.Listing(list.rows),
            List.of(),
            Plans.types(list).stream().map(Carriers::computed).toList(),
            translation.isRepeatable(all, Query.UNIT))
        .shaped(Plans.width(list), List.of());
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
    return scalars.project(expanded, columns);
  }
}
