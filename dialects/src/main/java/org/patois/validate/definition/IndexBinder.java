package org.patois.validate.definition;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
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
import org.patois.syntax.OnConflict;
import org.patois.syntax.SortKey;
import org.patois.type.Category;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.query.Labels;
import org.patois.validate.query.SelectList;
import org.patois.validate.scope.Clause;

/** Builds the indexes of a table: its keys, and those of CREATE INDEX. */
public final class IndexBinder {
  /** The index of SQLite's rowid. No statement can create a name that starts so. */
  public static final String ROW_KEY = "sqlite_rowid";

  private final Binding binding;
  private final Typing typing;
  private final TableDefinition table;
  private final boolean postgres;

  /** The table's indexes with those added here, in the order in which a new row meets them. */
  final List<Index> indexes;

  IndexBinder(Binding binding, TableDefinition table) {
    this.binding = binding;
    this.typing = binding.typing;
    this.table = table;
    this.postgres = !binding.sqlite && !binding.cockroach;
    this.indexes = new ArrayList<>(table.indexes());
  }

  static boolean isPrimary(Definition.Key key) {
    return key.uniqueness().compareTo(Definition.Uniqueness.PRIMARY) >= 0;
  }

  /** Adds the keys of one statement. Two that say the same share an index. */
  void addKeys(List<Definition.Key> written) {
    List<Definition.Key> keys = new ArrayList<>(written);
    if (!binding.sqlite) {
      keys.sort(Comparator.comparing(key -> !isPrimary(key)));
    } else if (table.rowKey() < 0) {
      // SQLite takes it for the rowid, until it has read WITHOUT ROWID.
      keys.sort(Comparator.comparing(key -> rowKeyOf(key, table, binding) >= 0));
    }
    Map<Object, Definition.Key> distinct = new LinkedHashMap<>();
    for (Definition.Key key : keys) {
      distinct.merge(binding.cockroach || isRowKey(key) ? key : meaning(key), key, this::merge);
    }
    distinct.values().forEach(key -> add(bind(key, true), key.name(), key.parts()));
  }

  /** The column that a key makes SQLite's rowid, if its table has one; or -1. */
  static int rowKeyOf(Definition.Key key, TableDefinition table, Binding binding) {
    if (!isPrimary(key)
        || key.parts().size() != 1
        || (key.onColumn() && key.parts().get(0).descending)
        || !(SelectList.uncollated(binding, key.parts().get(0).value())
            instanceof SqlIdentifier name)) {
      return -1;
    }
    int position = table.position(Util.last(name.names), binding.profile);
    return position >= 0 && table.columns().get(position).declaredType().equalsIgnoreCase("integer")
        ? position
        : -1;
  }

  private boolean isRowKey(Definition.Key key) {
    return table.rowKey() >= 0 && rowKeyOf(key, table, binding) >= 0;
  }

  private Object meaning(Definition.Key key) {
    Index index = bind(key, true);
    return List.of(
        index.columns(),
        index.collations(),
        index.included(),
        key.timing(),
        key.uniqueness() == Definition.Uniqueness.NULLS_NOT_DISTINCT);
  }

  private Definition.Key merge(Definition.Key first, Definition.Key second) {
    if (first.onConflict() != null
        && second.onConflict() != null
        && first.onConflict() != second.onConflict()) {
      throw SqlState.INVALID_TABLE_DEFINITION.error("conflicting ON CONFLICT clauses specified");
    }
    return new Definition.Key(
        first.name() != null ? first.name() : second.name(),
        (isPrimary(second) ? second : first).uniqueness(),
        first.parts(),
        null,
        first.onConflict() != null ? first.onConflict() : second.onConflict(),
        first.onColumn(),
        first.timing(),
        first.included());
  }

  /** Adds the index of a rowid that no column names. */
  void addRowKey() {
    Typed value = typing.read(table.columns().get(table.rowKey()), table.rowKey());
    indexes.add(
        new Index(
            ROW_KEY,
            Definition.Uniqueness.UNIQUE,
            List.of(typing.key(value)),
            List.of(Collation.DEFAULT),
            null,
            OnConflict.ABORT,
            true,
            Definition.Timing.IMMEDIATE,
            List.of()));
  }

  /** Adds the index of CREATE INDEX. */
  Index create(Definition.Index syntax) {
    Index index =
        bind(syntax.key(), false)
            .map(value -> Immutability.withoutClock(value, "an index", binding));
    checkMethod(syntax, index);
    add(index, syntax.key().name(), syntax.key().parts());
    return index;
  }

  /** Adds a copy of another table's index, over this one's columns. */
  void copy(Index index) {
    add(index, null, List.of());
  }

  private void add(Index index, @Nullable String written, List<SortKey> parts) {
    if (binding.sqlite) {
      String name =
          !index.constraint()
              ? requireNonNull(written)
              : index.isPrimary()
                      && table.rowKey() >= 0
                      && index.columns().equals(List.of(table.rowKey()))
                  ? ROW_KEY
                  : "sqlite_autoindex_"
                      + table.name()
                      + "_"
                      + (1
                          + indexes.stream()
                              .filter(other -> !other.name().equals(ROW_KEY))
                              .count());
      // The rowid comes first, then the newest; but those that replace rows come last.
      indexes.add(0, index.named(name));
      indexes.sort(
          Comparator.comparing(
              other ->
                  other.name().equals(ROW_KEY)
                      ? 0
                      : other.onConflict() == OnConflict.REPLACE ? 2 : 1));
      return;
    }
    TableDefinition draft = table.withIndexes(indexes);
    ImpliedNames names = new ImpliedNames(binding.namespace(), table.identity(), () -> draft);
    if (written != null && postgres) {
      if (names.isRelation(written)) {
        throw binding.error(Problem.DUPLICATE_TABLE, written, "index");
      } else if (index.constraint()) {
        TableBinder.requireFreeName(written, draft);
      }
    }
    String name =
        written != null
            ? written
            : index.isPrimary()
                ? names.key(List.of(), "pkey")
                : index.constraint() && index.isUnique()
                    ? names.key(words(index, parts), "key")
                    : names.relation(words(index, parts), "idx");
    indexes.add(index.named(name));
  }

  /** A word for each column of an index, all different. */
  private List<String> words(Index index, List<SortKey> parts) {
    Set<String> words = new LinkedHashSet<>();
    for (RexNode value : Iterables.concat(Key.values(index.keys()), index.included())) {
      String label =
          value instanceof RexInputRef column
              ? table.columns().get(column.getIndex()).name()
              : !postgres
                  ? "expr"
                  : words.size() < parts.size()
                      ? Labels.of(parts.get(words.size()).value(), binding)
                      : Expr.operationOf(value) instanceof Operation.Invoke call
                              && call.routine().name().matches("\\w+")
                          ? call.routine().name()
                          : "expr";
      String word = label.equals("?column?") ? "expr" : label;
      for (int number = 0; !words.add(number == 0 ? word : word + number); ) {
        number++;
      }
    }
    return List.copyOf(words);
  }

  private Index bind(Definition.Key key, boolean constraint) {
    boolean unique = key.uniqueness() != Definition.Uniqueness.NONE;
    List<Key> keys = new ArrayList<>();
    List<Collation> collations = new ArrayList<>();
    List<Field> refused = new ArrayList<>();
    for (SortKey part : key.parts()) {
      Typed value =
          TableBinder.overColumns(table, part.value(), Clause.INDEX, binding).settled(part.value());
      if (constraint && !(value.rex() instanceof RexInputRef)) {
        throw SqlState.SYNTAX_ERROR.error(
            "expressions prohibited in PRIMARY KEY and UNIQUE constraints");
      } else if (constraint && postgres && Key.values(keys).contains(value.rex())) {
        throw SqlState.DUPLICATE_COLUMN.error(
            "column \"%s\" appears twice in %s constraint",
            part.value(), isPrimary(key) ? "primary key" : "unique");
      } else if (postgres
          && !value.type().isOrdered()
          && !value.type().isArray()
          && !value.type().isRow()) {
        throw noOperatorClass(value.type(), "btree");
      } else if (binding.sqlite
          && isPrimary(key)
          && table.columns().get(((RexInputRef) value.rex()).getIndex()).isComputed()) {
        throw SqlState.INVALID_TABLE_DEFINITION.error(
            "generated columns cannot be part of the PRIMARY KEY");
      } else if (binding.cockroach
          && (value.type().isArray() || (value.type().name().equals("jsonb") && unique))) {
        refused.add(new Field(part.value().toString(), value.type()));
      }
      Immutability.require(value.rex(), Clause.INDEX.description, binding);
      // Rows lie in the order of their rowids, whatever the key says.
      keys.add(
          constraint && isRowKey(key)
              ? typing.key(typing.read(table.columns().get(table.rowKey()), table.rowKey()))
              : typing.key(value, part.descending, part.nullsFirst));
      collations.add(value.collation());
    }
    if (!refused.isEmpty()) {
      throw notIndexable(refused);
    }
    return new Index(
        "",
        key.uniqueness(),
        keys,
        collations,
        predicate(key.predicate()),
        Objects.requireNonNullElse(key.onConflict(), OnConflict.ABORT),
        constraint,
        key.timing(),
        key.included().stream().map(this::included).toList());
  }

  private @Nullable RexNode predicate(@Nullable SqlNode where) {
    if (where == null) {
      return null;
    }
    RexNode condition =
        TableBinder.over(table, Clause.INDEX, binding).expressions().condition(where, "WHERE");
    Immutability.require(
        condition, binding.sqlite ? "partial index WHERE clauses" : "index predicate", binding);
    return condition;
  }

  private RexNode included(String name) {
    int position = table.position(name, binding.profile);
    if (position < 0) {
      throw binding.error(Problem.NO_SUCH_COLUMN, name);
    }
    return new RexInputRef(position, table.columns().get(position).type());
  }

  /** A method only makes the real engine faster, but must suit its keys. */
  private void checkMethod(Definition.Index syntax, Index index) {
    String method = syntax.method();
    if (!method.matches("btree|hash|gin|gist|brin|spgist")) {
      throw SqlState.UNDEFINED_OBJECT.error("access method \"%s\" does not exist", method);
    } else if (!postgres || method.equals("btree")) {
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

  private static SqlError notIndexable(List<Field> columns) {
    return columns.size() == 1
        ? SqlState.FEATURE_NOT_SUPPORTED.error(
            "column %s is of type %s and thus is not indexable",
            columns.get(0).name(), columns.get(0).type())
        : SqlState.FEATURE_NOT_SUPPORTED.error(
            "the following columns are not indexable due to their type: %s",
            columns.stream()
                .map(column -> column.name() + " (type " + column.type() + ")")
                .collect(Collectors.joining(", ")));
  }
}
