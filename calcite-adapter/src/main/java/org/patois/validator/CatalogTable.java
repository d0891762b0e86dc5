package org.patois.validator;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.validate.SqlNameMatchers;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql.validate.SqlValidatorTable;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.HostTable;
import org.patois.interop.CalciteTypes;
import org.patois.interop.Kind;
import org.patois.typing.Dialect;

/**
 * A table or view as the host's validator knows it, with its columns in a dialect's types.
 *
 * @param inDatabase whether it is a JDBC source's, which would compare text under its own collation
 */
record CatalogTable(
    List<String> path, RelDataType rowType, List<Column> columns, boolean inDatabase)
    implements HostTable {

  /** Finds a table by its exact name, or else in any case. */
  static @Nullable CatalogTable find(Dialect dialect, SqlValidator host, List<String> names) {
    SqlValidatorTable exact = resolve(host, names, true);
    SqlValidatorTable table = exact != null ? exact : resolve(host, names, false);
    if (table == null) {
      return null;
    }
    RelDataType row = table.getRowType();
    if (row.isDynamicStruct() || row.getFieldCount() == 0) {
      throw Restatement.refusal("a table whose columns are not known in advance");
    }
    CalciteTypes mapping = new CalciteTypes(dialect);
    List<String> whole =
        exact != null ? exact.getQualifiedName() : declared(host, table.getQualifiedName());
    return new CatalogTable(
        Util.last(whole, Math.min(names.size(), whole.size())),
        row,
        row.getFieldList().stream()
            .map(field -> mapping.column(field.getName(), field.getType()))
            .toList(),
        table.unwrap(JdbcTable.class) != null);
  }

  /** Calcite names a view as it was asked for, rather than as it is declared. */
  private static List<String> declared(SqlValidator host, List<String> path) {
    List<String> names = new ArrayList<>(Util.skipLast(path));
    String name = Util.last(path);
    CalciteSchema schema =
        SqlValidatorUtil.getSchema(
            host.getCatalogReader().getRootSchema(),
            names,
            SqlNameMatchers.withCaseSensitive(true));
    boolean view = schema != null && schema.getTable(name, true) == null;
    names.add(
        view
            ? Iterables.find(
                requireNonNull(schema).getFunctionNames(), name::equalsIgnoreCase, name)
            : name);
    return names;
  }

  private static @Nullable SqlValidatorTable resolve(
      SqlValidator host, List<String> names, boolean exactly) {
    SqlValidatorScope.ResolvedImpl resolved = new SqlValidatorScope.ResolvedImpl();
    host.getEmptyScope()
        .resolveTable(
            names,
            SqlNameMatchers.withCaseSensitive(exactly),
            SqlValidatorScope.Path.EMPTY,
            resolved);
    SqlValidatorTable table = resolved.count() == 1 ? resolved.only().namespace.getTable() : null;
    // Calcite also reports a table that only the start of the name leads to.
    return table != null && Util.last(table.getQualifiedName()).equalsIgnoreCase(Util.last(names))
        ? table
        : null;
  }

  @Override
  public String name() {
    return String.join(".", path);
  }

  /** A draft of all its columns. */
  Draft read(Restatement statement) {
    String alias = statement.selects.alias(Util.last(path));
    List<RexNode> terms = new ArrayList<>();
    for (RelDataTypeField field : rowType.getFieldList()) {
      RexNode term =
          statement.terms.add(
              Nodes.name(alias, field.getName()),
              columns.get(field.getIndex()).type(),
              field.getType());
      boolean loose = inDatabase && CalciteTypes.kind(field.getType()) == Kind.TEXT;
      terms.add(loose ? statement.expressions.opaque(term) : term);
    }
    return Draft.of(Nodes.as(new SqlIdentifier(path, Nodes.POS), alias, List.of()), terms);
  }
}
