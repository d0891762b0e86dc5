package org.patois.postgresql.validate;

import java.util.List;
import java.util.Set;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.syntax.Definition;
import org.patois.syntax.SortKey;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.validate.Binding;
import org.patois.validate.definition.ImpliedNames;
import org.patois.validate.definition.IndexBinder;
import org.patois.validate.definition.TableBinder;
import org.patois.validate.query.Labels;

/** PostgreSQL's keys and indexes. */
final class PostgresIndexBinder extends IndexBinder {
  PostgresIndexBinder(Binding binding, TableDefinition table) {
    super(binding, table);
  }

  /** An index is a relation, and that of a key also a constraint. */
  @Override
  protected void checkName(String name, Index index, ImpliedNames names, TableDefinition draft) {
    if (names.isRelation(name)) {
      throw binding.error(Problem.DUPLICATE_TABLE, name, "index");
    } else if (index.constraint()) {
      TableBinder.requireFreeName(name, draft);
    }
  }

  @Override
  protected String wordFor(RexNode value, @Nullable SortKey part) {
    String label =
        part != null
            ? Labels.of(part.value(), binding)
            : Expr.operationOf(value) instanceof Operation.Invoke call
                    && call.routine().name().matches("\\w+")
                ? call.routine().name()
                : "expr";
    return label.equals("?column?") ? "expr" : label;
  }

  @Override
  protected void checkPart(
      Definition.Key key, boolean constraint, RexNode value, List<Key> earlier) {
    DataType type = Exprs.typeOf(value);
    if (constraint && Key.values(earlier).contains(value)) {
      throw SqlState.DUPLICATE_COLUMN.error(
          "column \"%s\" appears twice in %s constraint",
          table.columns().get(((RexInputRef) value).getIndex()).name(),
          isPrimary(key) ? "primary key" : "unique");
    } else if (!type.isOrdered() && !type.isArray() && !type.isRow()) {
      throw noOperatorClass(type, "btree");
    }
  }

  /** A method only makes the real engine faster, but must suit its keys. */
  @Override
  protected void checkMethod(Definition.Index syntax, Index index) {
    String method = syntax.method();
    StaticDefinitions.requireKnownMethod(method);
    if (method.equals("btree")) {
      return;
    }
    String missing =
        index.isUnique()
            ? "unique indexes"
            : !index.included().isEmpty() && !method.endsWith("gist")
                ? "included columns"
                : index.keys().size() > 1 && method.matches("hash|spgist")
                    ? "multicolumn indexes"
                    : syntax.key().parts().stream()
                            .anyMatch(part -> part.descending || part.nullsFirst != null)
                        ? "ASC/DESC options"
                        : null;
    if (missing != null) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "access method \"%s\" does not support %s", method, missing);
    }
    for (DataType type : Exprs.types(Key.values(index.keys()))) {
      boolean container = type.isArray() || type.name().equals("jsonb");
      boolean suits =
          switch (method) {
            case "gin" -> container;
            case "hash" -> type.category() != Category.BIT_STRING;
            case "brin" ->
                !container
                    && !Set.of(Category.BOOLEAN, Category.ENUM, Category.COMPOSITE)
                        .contains(type.category());
            case "spgist" -> type.category() == Category.STRING;
            default -> false;
          };
      if (!suits) {
        throw noOperatorClass(type, method);
      }
    }
  }

  private static SqlError noOperatorClass(DataType type, String method) {
    return SqlState.UNDEFINED_OBJECT.error(
        "data type %s has no default operator class for access method \"%s\"", type, method);
  }
}
