package org.patois.planner;

import java.util.Objects;
import java.util.Set;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.RelColumnOrigin;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.sql.SqlCollation;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.patois.host.CalciteTable;
import org.patois.host.HostCatalog;
import org.patois.interop.CalciteTypes;
import org.patois.interop.Kind;
import org.patois.interop.TextTrust;
import org.patois.standard.stored.StoredTable;

/** The host's own plan for a table or view, and how far its columns can be trusted. */
final class AdapterScan {
  final CalciteTable table;

  /** Whether rules may send work on these rows to a database, which has habits of its own. */
  final boolean readsDatabase;

  /** Whether the table brings rules that take over standard operators, and not ours. */
  final boolean hasRules;

  private final HostCatalog catalog;
  private final RelNode first;
  private boolean isFirstTaken;

  AdapterScan(HostCatalog catalog, CalciteTable table) {
    this.catalog = catalog;
    this.table = table;
    this.first = convert();
    this.readsDatabase =
        RelOptUtil.findAllTables(first).stream()
            .anyMatch(read -> read.unwrap(JdbcTable.class) != null);
    this.hasRules =
        RelOptUtil.findAllTables(first).stream()
            .anyMatch(
                read ->
                    read.unwrap(TranslatableTable.class) != null
                        && read.unwrap(StoredTable.class) == null);
    ExactJdbcToEnumerableConverter.install(first);
  }

  private RelNode convert() {
    return catalog.scan(catalog.table(table.path));
  }

  /** Each use of a view needs correlation variables of its own. */
  RelNode plan() {
    RelNode plan = isFirstTaken ? convert() : first;
    isFirstTaken = true;
    return plan;
  }

  RelDataType type(int column) {
    return first.getRowType().getFieldList().get(column).getType();
  }

  TextTrust textTrust(int column) {
    SqlCollation collation = type(column).getCollation();
    if (collation != null && collation.getCollator() != null) {
      return TextTrust.NONE;
    } else if (!readsDatabase) {
      return TextTrust.EXACT;
    }
    Set<RelColumnOrigin> origins = origins(column);
    return origins.size() == 1 && origins.stream().allMatch(AdapterScan::equatesExactly)
        ? TextTrust.EXACT_EQUALITY
        : TextTrust.NONE;
  }

  boolean isLooseText(int column) {
    return CalciteTypes.kind(type(column)) == Kind.TEXT && textTrust(column) == TextTrust.NONE;
  }

  private static boolean equatesExactly(RelColumnOrigin origin) {
    JdbcTable source = origin.getOriginTable().unwrap(JdbcTable.class);
    return source != null
        && !origin.isDerived()
        && TextProbe.equatesExactly(source, field(origin).getName());
  }

  /**
   * Whether a column comes from times that may be finer than the milliseconds which Calcite keeps.
   */
  boolean mayCutTimes(int column) {
    return isTime(type(column))
        && (readsDatabase
            || origins(column).stream().anyMatch(origin -> isJavaTime(field(origin).getType())));
  }

  private static boolean isTime(RelDataType type) {
    return SqlTypeUtil.isDatetime(type) && type.getSqlTypeName() != SqlTypeName.DATE;
  }

  private static boolean isJavaTime(RelDataType type) {
    return isTime(type) && RelDataTypeFactoryImpl.isJavaType(type);
  }

  private Set<RelColumnOrigin> origins(int column) {
    return Objects.requireNonNullElse(
        first.getCluster().getMetadataQuery().getColumnOrigins(first, column), Set.of());
  }

  private static RelDataTypeField field(RelColumnOrigin origin) {
    return origin.getOriginTable().getRowType().getFieldList().get(origin.getOriginColumnOrdinal());
  }
}
