package org.patois.validate.definition;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.plan.Key;
import org.patois.syntax.Definition;
import org.patois.syntax.OnConflict;
import org.patois.syntax.SortKey;
import org.patois.type.Collation;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.query.SelectList;
import org.patois.validate.scope.Clause;

/** Builds the indexes of a table: its keys, and those of CREATE INDEX. */
public class IndexBinder {
  protected final Binding binding;
  private final Typing typing;
  protected final TableDefinition table;
  private final StoredExpressions stored;

  /** The table's indexes with those added here, in the order in which a new row meets them. */
  protected final List<Index> indexes;

  protected IndexBinder(Binding binding, TableDefinition table) {
    this.binding = binding;
    this.typing = binding.typing;
    this.table = table;
    this.stored = binding.rules.definitions().storedExpressions(binding);
    this.indexes = new ArrayList<>(table.indexes());
  }

  public static boolean isPrimary(Definition.Key key) {
    return key.uniqueness().compareTo(Definition.Uniqueness.PRIMARY) >= 0;
  }

  /** Adds the keys of one statement. Two that say the same share an index. */
  void addKeys(List<Definition.Key> written) {
    List<Definition.Key> keys = new ArrayList<>(written);
    keys.sort(keyOrder());
    Map<Object, Definition.Key> distinct = new LinkedHashMap<>();
    for (Definition.Key key : keys) {
      distinct.merge(
          !equalKeysShareIndex() || isRowKey(key) ? new Object() : meaning(key), key, this::merge);
    }
    distinct.values().forEach(key -> add(bind(key, true), key.name(), key.parts()));
  }

  /** The order in which the keys of one statement get their indexes. */
  protected Comparator<Definition.Key> keyOrder() {
    return Comparator.comparing(key -> !isPrimary(key));
  }

  protected boolean equalKeysShareIndex() {
    return true;
  }

  /** The column that a key makes the row key, if its table has one; or -1. */
  protected final int rowKeyOf(Definition.Key key) {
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
    return table.rowKey() >= 0 && rowKeyOf(key) >= 0;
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

  /** The name of the index of a row key that no column names. */
  protected String rowKeyName() {
    return table.name() + "_rowid";
  }

  /** Adds the index of a rowid that no column names. */
  void addRowKey() {
    Typed value = typing.read(table.columns().get(table.rowKey()), table.rowKey());
    indexes.add(
        new Index(
            rowKeyName(),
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
    Index index = bind(syntax.key(), false).map(value -> stored.guarded(value, "an index"));
    checkMethod(syntax, index);
    add(index, syntax.key().name(), syntax.key().parts());
    return index;
  }

  /** Adds a copy of another table's index, over this one's columns. */
  void copy(Index index) {
    add(index, null, List.of());
  }

  /** Names an index, unless the statement has, and gives it its place among the others. */
  protected void add(Index index, @Nullable String written, List<SortKey> parts) {
    TableDefinition draft = table.withIndexes(indexes);
    ImpliedNames names = new ImpliedNames(binding.namespace(), table.identity(), () -> draft);
    if (written != null) {
      checkName(written, index, names, draft);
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
      String word =
          value instanceof RexInputRef column
              ? table.columns().get(column.getIndex()).name()
              : wordFor(value, words.size() < parts.size() ? parts.get(words.size()) : null);
      for (int number = 0; !words.add(number == 0 ? word : word + number); ) {
        number++;
      }
    }
    return List.copyOf(words);
  }

  /** The word for an expression in an index's name. A copied index has no written part. */
  protected String wordFor(RexNode value, @Nullable SortKey part) {
    return "expr";
  }

  /** Checks the name that a statement gives an index. */
  protected void checkName(String name, Index index, ImpliedNames names, TableDefinition draft) {}

  /** Checks the next part of a key, given those before it. */
  protected void checkPart(
      Definition.Key key, boolean constraint, RexNode value, List<Key> earlier) {}

  /** Checks the parts of a key together. */
  protected void checkParts(Definition.Key key, List<Key> parts) {}

  /** Checks that the method of CREATE INDEX suits its keys. */
  protected void checkMethod(Definition.Index syntax, Index index) {}

  private Index bind(Definition.Key key, boolean constraint) {

    List<Key> keys = new ArrayList<>();
    List<Collation> collations = new ArrayList<>();

    for (SortKey part : key.parts()) {
      Typed value = stored.overColumns(table, part.value(), Clause.INDEX).settled(part.value());
      if (constraint && !(value.rex() instanceof RexInputRef)) {
        throw SqlState.SYNTAX_ERROR.error(
            "expressions prohibited in PRIMARY KEY and UNIQUE constraints");
      }
      checkPart(key, constraint, value.rex(), keys);
      stored.requireImmutable(value.rex(), Clause.INDEX.description);
      // Rows lie in the order of their rowids, whatever the key says.
      keys.add(
          constraint && isRowKey(key)
              ? typing.key(typing.read(table.columns().get(table.rowKey()), table.rowKey()))
              : typing.key(value, part.descending, part.nullsFirst));
      collations.add(value.collation());
    }
    checkParts(key, keys);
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
    RexNode condition = stored.over(table, Clause.INDEX).expressions().condition(where, "WHERE");
    stored.requireImmutable(condition, stored.predicateName());
    return condition;
  }

  private RexNode included(String name) {
    int position = table.position(name, binding.profile);
    if (position < 0) {
      throw binding.error(Problem.NO_SUCH_COLUMN, name);
    }
    return new RexInputRef(position, table.columns().get(position).type());
  }
}
