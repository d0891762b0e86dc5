package org.patois.benchmarks;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** Rows in memory, for stock Calcite, which has no storage of its own. */
final class ListTable extends AbstractTable implements ScannableTable {
  /** Calcite gives a sum the precision of its column, so the column needs room for it. */
  private static final int DECIMAL_DIGITS = 14;

  private final Dataset dataset;
  private final List<@Nullable Object[]> rows = new ArrayList<>();

  ListTable(Dataset dataset, Iterator<@Nullable Object[]> source) {
    this.dataset = dataset;
    source.forEachRemaining(
        row ->
            rows.add(
                Arrays.stream(row)
                    .map(
                        value ->
                            value instanceof LocalDate day
                                ? (Object) (int) day.toEpochDay()
                                : value)
                    .toArray()));
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    RelDataTypeFactory.Builder row = types.builder();
    for (String column : dataset.columns.split(", ", -1)) {
      String[] words = column.split("[ (]", -1);
      SqlTypeName type = SqlTypeName.valueOf(words[1]);
      row.add(
              words[0],
              type == SqlTypeName.DECIMAL
                  ? types.createSqlType(type, DECIMAL_DIGITS, 2)
                  : types.createSqlType(type))
          .nullable(words[0].equals("n"));
    }
    return row.build();
  }

  @Override
  public Enumerable<@Nullable Object[]> scan(DataContext context) {
    return Linq4j.asEnumerable(rows);
  }
}
