package org.patois.testdata.host;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.calcite.DataContext;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.ProjectableFilterableTable;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaFactory;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;

/** A host's tables, for tests. */
final class HostTables {
  private HostTables() {}

  /** Notes the filters that it is given, and leaves them to its caller. */
  static final class Staff extends AbstractTable implements ProjectableFilterableTable {
    final List<String> requests = new ArrayList<>();

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return types
          .builder()
          .add("ID", SqlTypeName.INTEGER)
          .add("NAME", SqlTypeName.VARCHAR)
          .add("PAY", SqlTypeName.DOUBLE)
          .nullable(true)
          .build();
    }

    @Override
    public Enumerable<Object[]> scan(DataContext context, List<RexNode> filters, int[] projects) {
      requests.add(filters + " " + Arrays.toString(projects));
      Object[][] rows = {{1, "Ada", 10.5}, {2, "bob", null}, {7, "Cy", Double.NaN}};
      return Linq4j.asEnumerable(rows)
          .select(
              row ->
                  projects == null ? row : Arrays.stream(projects).mapToObj(i -> row[i]).toArray());
    }
  }

  /** One row of every standard type, and one of NULLs. */
  static final class Everything extends AbstractTable implements ScannableTable {
    static final Object[] ROW = {
      true,
      (byte) -128,
      (short) 300,
      Integer.MIN_VALUE,
      Long.MAX_VALUE,
      0.1f,
      0.1,
      new BigDecimal("1234567.50"),
      "ab ",
      "naïve 😀",
      new ByteString(new byte[] {0, -1}),
      -400_000,
      86_399_999,
      1_600_000_000_123L,
      -1L,
      new UUID(1, 2),
      14,
      -90_061_001L,
      Arrays.asList(1, null),
      Map.of("k", 1)
    };

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      RelDataType integer =
          types.createTypeWithNullability(types.createSqlType(SqlTypeName.INTEGER), true);
      RelDataTypeFactory.FieldInfoBuilder row = types.builder();
      Stream.of("BOOLEAN", "TINYINT", "SMALLINT", "INTEGER", "BIGINT", "REAL", "DOUBLE")
          .forEach(name -> row.add("C_" + name, SqlTypeName.valueOf(name)));
      row.add("C_DECIMAL", SqlTypeName.DECIMAL, 9, 2)
          .add("C_CHAR", SqlTypeName.CHAR, 3)
          .add("C_VARCHAR", SqlTypeName.VARCHAR)
          .add("C_BINARY", SqlTypeName.VARBINARY)
          .add("C_DATE", SqlTypeName.DATE)
          .add("C_TIME", SqlTypeName.TIME, 3)
          .add("C_TIMESTAMP", SqlTypeName.TIMESTAMP, 3)
          .add("C_INSTANT", SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE, 3)
          .add("C_UUID", SqlTypeName.UUID)
          .add(
              "C_MONTHS",
              types.createSqlIntervalType(
                  new SqlIntervalQualifier(
                      org.apache.calcite.avatica.util.TimeUnit.MONTH, null, SqlParserPos.ZERO)))
          .add(
              "C_SECONDS",
              types.createSqlIntervalType(
                  new SqlIntervalQualifier(
                      org.apache.calcite.avatica.util.TimeUnit.SECOND, null, SqlParserPos.ZERO)))
          .add("C_ARRAY", types.createArrayType(integer, -1))
          .add("C_MAP", types.createMapType(types.createSqlType(SqlTypeName.VARCHAR), integer));
      return types.createStructType(
          row.build().getFieldList().stream()
              .map(field -> types.createTypeWithNullability(field.getType(), true))
              .toList(),
          row.build().getFieldNames());
    }

    @Override
    public Enumerable<Object[]> scan(DataContext context) {
      return Linq4j.asEnumerable(new Object[][] {ROW, new Object[ROW.length]});
    }
  }

  /** Offers both, and a view, to a model file. */
  public static final class Factory implements SchemaFactory {
    @Override
    public Schema create(SchemaPlus parent, String name, Map<String, Object> operand) {
      return new AbstractSchema() {
        @Override
        protected Map<String, Table> getTableMap() {
          return Map.of("STAFF", new Staff(), "EVERYTHING", new Everything());
        }
      };
    }
  }

  static final String MODEL =
      """
      {"version": "1.0", "defaultSchema": "HR", "schemas": [{"name": "HR", "type": "custom",
        "factory": "%s",
        "tables": [{"name": "SENIOR", "type": "view", "sql": "SELECT id, name FROM staff WHERE id < 5"}]}]}"""
          .formatted(Factory.class.getName());
}
