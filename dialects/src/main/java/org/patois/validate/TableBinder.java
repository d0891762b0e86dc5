package org.patois.validate;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.Index;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.Sequence;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.RowList;
import org.patois.profile.Profile;
import org.patois.profile.Switch;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.syntax.Definition;
import org.patois.syntax.OnConflict;
import org.patois.syntax.Phrase;
import org.patois.syntax.SortKey;
import org.patois.syntax.TypeName;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.typing.Typed;
import org.patois.typing.Typing;

/** Builds the definition of a table, and of its indexes. */
final class TableBinder {
  private static final int MAX_COLUMNS = 2000;
  private static final Map<String, String> SERIALS =
      Map.of(
          "smallserial",
          "int2",
          "serial2",
          "int2",
          "serial",
          "integer",
          "serial4",
          "int4",
          "bigserial",
          "int8",
          "serial8",
          "int8");

  /** The counters of serial and identity columns. */
  final List<Sequence> sequences = new ArrayList<>();

  private final Binding binding;
  private final Typing typing;
  private final Profile profile;
  private final SchemaObject.Identity identity;
  final List<Column> columns = new ArrayList<>();
  final List<Index> indexes = new ArrayList<>();
  final List<TableDefinition.Check> checks = new ArrayList<>();
  final List<TableDefinition.ForeignKey> foreignKeys = new ArrayList<>();
  int rowKey = -1;

  /** That of the table before ALTER, which other objects may hold. */
  private @Nullable DataType formerType;

  TableBinder(Binding binding, SchemaObject.Identity identity) {
    this.binding = binding;
    this.typing = binding.typing;
    this.profile = binding.profile;
    this.identity = identity;
  }

  /** Takes over the parts of a table that is to be altered. */
  void startFrom(TableDefinition table) {
    columns.addAll(table.columns());
    indexes.addAll(table.indexes());
    checks.addAll(table.checks());
    foreignKeys.addAll(table.foreignKeys());
    rowKey = table.rowKey();
    formerType = table.rowType();
    binding.environment.dependencies().addAll(table.dependencies());
  }

  /** Adds a column after all others, or a constraint. */
  void extend(Definition.Table parts) {
    boolean strict = binding.sqlite && columns.get(0).type().codec() != SqliteTypes.VALUE.codec();
    parts.columns().forEach(column -> add(column(column, strict)));
    parts.columns().forEach(this::generate);
    parts.constraints().forEach(constraint -> constrain(constraint, parts));
  }

  TableDefinition fromColumns(List<Column> given) {
    given.forEach(this::add);
    addRowKey(null);
    return build();
  }

  TableDefinition fromSyntax(Definition.Table table) {
    for (int i = 0; i <= table.columns().size(); i++) {
      for (Definition.Like like : Iterables.filter(table.constraints(), Definition.Like.class)) {
        if (like.position() == i) {
          MutationBinder.writable(like.table(), binding)
              .columns()
              .forEach(
                  column -> add(column.generated(Definition.Generation.NONE, null).owning(null)));
        }
      }
      if (i < table.columns().size()) {
        add(column(table.columns().get(i), table.strict()));
      }
    }
    List<Definition.Key> keys =
        Lists.newArrayList(Iterables.filter(table.constraints(), Definition.Key.class));
    List<Definition.Key> primaries =
        keys.stream()
            .filter(key -> key.uniqueness().compareTo(Definition.Uniqueness.PRIMARY) >= 0)
            .toList();
    if (primaries.size() > 1) {
      throw binding.error(Problem.MULTIPLE_PRIMARY_KEYS, identity.name());
    } else if (table.withoutRowId() && primaries.isEmpty()) {
      throw SqlState.INVALID_TABLE_DEFINITION.error(
          "PRIMARY KEY missing on table %s", identity.name());
    } else if (!table.withoutRowId()) {
      addRowKey(primaries.isEmpty() ? null : primaries.get(0));
    }
    table.columns().forEach(this::generate);
    if (binding.sqlite
        && columns.stream().allMatch(column -> column.isComputed() || column.hidden())) {
      throw SqlState.INVALID_TABLE_DEFINITION.error("must have at least one non-generated column");
    }
    table.constraints().forEach(constraint -> constrain(constraint, table));
    return build();
  }

  private void add(Column column) {
    if (columns.stream().anyMatch(other -> profile.sameName(other.name(), column.name()))) {
      throw binding.error(Problem.DUPLICATE_COLUMN, column.name());
    } else if (columns.size() == MAX_COLUMNS) {
      throw SqlState.TOO_MANY_COLUMNS.error("too many columns on %s", identity.name());
    }
    columns.add(column);
  }

  private Column column(Definition.Column syntax, boolean strict) {
    TypeName type = requireNonNull(syntax.type());
    String serial = binding.sqlite || type.array ? null : SERIALS.get(type.word());
    TypeName stored = serial == null ? type : new TypeName(serial, List.of(), false, type.span());
    Column column =
        Binding.within(
                type,
                () ->
                    typing.column(
                        syntax.name(), stored, syntax.collation(), strict ? identity.name() : null))
            .written(
                type.span().text(),
                syntax.expression() instanceof Phrase phrase ? phrase.span().text() : null);
    boolean identityColumn =
        syntax.generation().compareTo(Definition.Generation.IDENTITY_ALWAYS) >= 0;
    if (serial == null && !identityColumn) {
      return column;
    } else if (serial != null && syntax.generation() != Definition.Generation.NONE) {
      throw SqlState.SYNTAX_ERROR.error(
          "multiple default values specified for column \"%s\"", column.name());
    }
    requireIdentityType(column);
    Map<String, Long> options = new HashMap<>(syntax.sequenceOptions());
    options.put("bytes", Long.parseLong(column.type().name().substring("int".length())));
    String name = freeName(identity.name() + "_" + column.name() + "_seq");
    Sequence sequence =
        new Sequence(new SchemaObject.Identity(identity.schema(), name), identity, options);
    sequences.add(sequence);
    RexNode next =
        typing
            .assign(
                Typed.of(typing.intrinsic("$nextval", typing.bigint(), Exprs.internal(sequence))),
                column)
            .rex();
    return column
        .written(column.writtenType(), identityColumn ? null : "nextval('" + name + "'::regclass)")
        .generated(identityColumn ? syntax.generation() : Definition.Generation.DEFAULT, next)
        .owning(sequence)
        .required(OnConflict.ABORT);
  }

  static void requireIdentityType(Column column) {
    if (!column.type().name().matches("int[248]")) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "identity column type must be smallint, integer, or bigint");
    }
  }

  /** SQLite's rowid is the INTEGER PRIMARY KEY if there is one, else a hidden last column. */
  private void addRowKey(Definition.@Nullable Key primary) {
    if (!profile.has(Switch.ROW_KEYS)) {
      return;
    }
    if (primary != null
        && primary.parts().size() == 1
        && !(primary.onColumn() && primary.parts().get(0).descending)
        && SelectList.uncollated(binding, primary.parts().get(0).value())
            instanceof SqlIdentifier name) {
      int position = position(name.getSimple());
      rowKey = columns.get(position).declaredType().equalsIgnoreCase("integer") ? position : -1;
    }
    if (rowKey >= 0) {
      return;
    } else if (primary != null
        && primary.uniqueness() == Definition.Uniqueness.PRIMARY_INCREASING) {
      throw SqlState.INVALID_TABLE_DEFINITION.error(
          "AUTOINCREMENT is only allowed on an INTEGER PRIMARY KEY");
    }
    rowKey = columns.size();
    columns.add(
        new Column(
            "rowid",
            SqliteTypes.VALUE,
            "INTEGER",
            Collation.DEFAULT,
            Definition.Generation.NONE,
            null,
            null,
            true,
            "INTEGER",
            null,
            null));
    indexes.add(
        new Index(
            "rowid",
            Definition.Uniqueness.UNIQUE,
            List.of(columnKey(rowKey)),
            null,
            OnConflict.ABORT,
            true));
  }

  private Key columnKey(int position) {
    return typing.key(typing.read(columns.get(position), position));
  }

  private int position(String name) {
    int position = Iterables.indexOf(columns, column -> profile.sameName(column.name(), name));
    if (position < 0) {
      throw binding.error(Problem.NO_SUCH_COLUMN, name);
    }
    return position;
  }

  static Scope over(TableDefinition table, Clause clause, Binding binding) {
    return binding
        .root()
        .over(
            Source.of(
                RowList.unit(binding.cluster),
                FromBinder.range(table, table.name(), binding.typing)),
            clause);
  }

  void generate(Definition.Column syntax) {
    SqlNode expression = syntax.expression();
    if (expression == null) {
      return;
    }
    int position = position(syntax.name());
    Column column = columns.get(position);
    boolean computed = syntax.generation() == Definition.Generation.COMPUTED;
    Typed value =
        over(build(), computed ? Clause.COMPUTED : Clause.DEFAULT, binding)
            .expressions()
            .value(expression, column.type());
    if (!computed && Expr.has(value.rex(), Expr.Trait.READS_ROW)) {
      throw Binding.at(expression, binding.error(Problem.COLUMN_IN_DEFAULT, column.name()));
    } else if (computed
        && !binding.sqlite
        && !binding.cockroach
        && Exprs.columns(value.rex()).stream()
            .anyMatch(read -> read == position || columns.get(read).isComputed())) {
      throw Binding.at(
          expression,
          SqlState.INVALID_OBJECT_DEFINITION.error(
              "cannot use a generated column in column generation expression"));
    } else if (computed && Expr.has(value.rex(), Expr.Trait.VOLATILE)) {
      throw Binding.at(expression, binding.error(Problem.NOT_IMMUTABLE, "generated columns"));
    }
    // A rowid that is not given is the next one, whatever default its column has.
    columns.set(
        position,
        position == rowKey && !computed
            ? column
            : column.generated(
                syntax.generation(),
                Binding.within(expression, () -> typing.assign(value, column)).rex()));
  }

  private void requireFreeName(@Nullable String name, boolean ofIndex) {
    if (name == null || binding.sqlite || binding.cockroach) {
      return;
    }
    TableDefinition owner = binding.namespace().ownerOfIndex(name);
    if (ofIndex
        && (binding.namespace().findIn(identity.schema(), name) != null
            || indexes.stream().anyMatch(index -> index.name().equals(name))
            || (owner != null && owner.identity().schema().equals(identity.schema())))) {
      throw binding.error(Problem.DUPLICATE_TABLE, name, "index");
    } else if (checks.stream().anyMatch(check -> check.name().equals(name))
        || foreignKeys.stream().anyMatch(key -> key.name().equals(name))
        || indexes.stream().anyMatch(index -> index.constraint() && index.name().equals(name))) {
      throw SqlState.DUPLICATE_OBJECT.error(
          "constraint \"%s\" for relation \"%s\" already exists", name, identity.name());
    }
  }

  private void constrain(Definition.Constraint constraint, Definition.Table table) {
    if (constraint instanceof Definition.NotNull notNull) {
      require(position(notNull.column()), notNull.onConflict());
    } else if (constraint instanceof Definition.Check check) {
      requireFreeName(check.name(), false);
      RexNode condition =
          over(build(), Clause.CHECK, binding).expressions().condition(check.condition(), "CHECK");
      BitSet read = Exprs.columns(condition);
      String column = read.cardinality() == 1 ? "_" + columns.get(read.nextSetBit(0)).name() : "";
      String implied =
          binding.sqlite || binding.cockroach
              ? check.text()
              : freeName(identity.name() + column + "_check");
      checks.add(
          new TableDefinition.Check(Objects.requireNonNullElse(check.name(), implied), condition));
    } else if (constraint instanceof Definition.Key key) {
      requireFreeName(key.name(), true);
      Index index = index(build(), key, true);
      indexes.add(index.isPrimary() && !binding.sqlite ? 0 : indexes.size(), index);
      if (index.isPrimary() && (!binding.sqlite || table.withoutRowId() || table.strict())) {
        index.columns().stream()
            .filter(position -> columns.get(position).notNull() == null)
            .forEach(position -> require(position, OnConflict.ABORT));
      }
    } else if (constraint instanceof Definition.Reference reference) {
      requireFreeName(reference.name(), false);
      String name =
          Objects.requireNonNullElse(
              reference.name(),
              identity.name() + "_" + String.join("_", reference.columns()) + "_fkey");
      List<Integer> positions = reference.columns().stream().map(this::position).toList();
      foreignKeys.add(
          new TableDefinition.ForeignKey(
              name,
              positions,
              Util.last(reference.table().names),
              reference.referenced(),
              reference));
    }
  }

  private void require(int position, OnConflict onNull) {
    columns.set(position, columns.get(position).required(onNull));
  }

  Index index(TableDefinition table, Definition.Key key, boolean constraint) {
    ExpressionBinder expressions = over(table, Clause.INDEX, binding).expressions();
    boolean unique = key.uniqueness() != Definition.Uniqueness.NONE;
    List<Key> keys = new ArrayList<>();
    List<String> words = new ArrayList<>(List.of(table.name()));
    List<Field> refused = new ArrayList<>();
    for (SortKey part : key.parts()) {
      Typed value = expressions.settled(part.value());
      if (constraint && !(value.rex() instanceof RexInputRef)) {
        throw SqlState.SYNTAX_ERROR.error(
            "expressions prohibited in PRIMARY KEY and UNIQUE constraints");
      } else if (Expr.has(value.rex(), Expr.Trait.VOLATILE)) {
        throw binding.error(Problem.NOT_IMMUTABLE, "index expressions");
      } else if (binding.cockroach
          && (value.type().isArray() || (value.type().name().equals("jsonb") && unique))) {
        refused.add(new Field(part.value().toString(), value.type()));
      }
      keys.add(typing.key(value, part.descending, part.nullsFirst));
      words.add(part.value() instanceof SqlIdentifier name ? Util.last(name.names) : "expr");
    }
    if (!refused.isEmpty()) {
      throw notIndexable(refused);
    }
    boolean primary = key.uniqueness().compareTo(Definition.Uniqueness.PRIMARY) >= 0;
    String implied =
        primary
            ? table.name() + "_pkey"
            : String.join("_", words) + (constraint && unique ? "_key" : "_idx");
    SqlNode where = key.predicate();
    return new Index(
        key.name() != null && !(binding.sqlite && constraint) ? key.name() : freeName(implied),
        key.uniqueness(),
        keys,
        where == null ? null : expressions.condition(where, "WHERE"),
        key.onConflict(),
        constraint);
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

  private String freeName(String wanted) {
    String name = wanted;
    for (int number = 1; isTaken(name); number++) {
      name = wanted + number;
    }
    return name;
  }

  private boolean isTaken(String name) {
    return binding.namespace().findIn(identity.schema(), name) != null
        || binding.namespace().ownerOfIndex(name) != null
        || Stream.concat(
                indexes.stream().map(Index::name), checks.stream().map(TableDefinition.Check::name))
            .anyMatch(name::equals);
  }

  TableDefinition build() {
    DataType rowType =
        DataType.composite(
            identity.name(),
            columns.stream()
                .filter(column -> !column.hidden())
                .map(column -> new Field(column.name(), column.type()))
                .toList());
    if (formerType != null
        && formerType.name().equals(rowType.name())
        && Objects.equals(formerType.fields(), rowType.fields())) {
      rowType = formerType;
    }
    List<Key> order =
        rowKey >= 0
            ? List.of(columnKey(rowKey))
            : indexes.stream()
                .filter(Index::isPrimary)
                .findFirst()
                .map(Index::keys)
                .orElse(List.of());
    return new TableDefinition(
        identity,
        List.copyOf(columns),
        rowType,
        List.copyOf(indexes),
        List.copyOf(checks),
        List.copyOf(foreignKeys),
        rowKey,
        profile.has(Switch.SCAN_IN_KEY_ORDER) ? order : List.of(),
        Set.copyOf(binding.environment.dependencies()));
  }
}
