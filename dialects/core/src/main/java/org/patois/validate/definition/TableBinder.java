package org.patois.validate.definition;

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
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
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
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.profile.Profile;
import org.patois.profile.Switch;
import org.patois.syntax.Definition;
import org.patois.syntax.Name;
import org.patois.syntax.Node;
import org.patois.syntax.OnConflict;
import org.patois.syntax.TypeName;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.scope.Clause;

/** Builds the definition of a table. */
public class TableBinder {
  private static final int MAX_COLUMNS = 2000;

  /** The counters of serial and identity columns. */
  final List<Sequence> sequences = new ArrayList<>();

  protected final Binding binding;
  private final Typing typing;
  protected final Profile profile;
  protected final SchemaObject.Identity identity;
  protected final ImpliedNames names;
  private final StoredExpressions stored;
  protected final List<Column> columns = new ArrayList<>();
  final List<Index> indexes = new ArrayList<>();
  protected final List<TableDefinition.Check> checks = new ArrayList<>();
  final List<TableDefinition.ForeignKey> foreignKeys = new ArrayList<>();
  private int rowKey = -1;

  /** That of the table before ALTER, which other objects may hold. */
  private @Nullable DataType formerType;

  protected TableBinder(Binding binding, SchemaObject.Identity identity) {
    this.binding = binding;
    this.typing = binding.typing;
    this.profile = binding.profile;
    this.identity = identity;
    this.names = new ImpliedNames(binding.namespace(), identity, this::build);
    this.stored = binding.rules.definitions().storedExpressions(binding);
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
    boolean strict = isStrict();
    parts.columns().forEach(column -> add(column(column, strict)));
    generate(parts.columns());
    constrain(parts);
  }

  TableDefinition fromColumns(List<Column> given) {
    given.forEach(this::add);
    addRowKey(null);
    return build();
  }

  TableDefinition fromSyntax(Definition.Table table) {
    List<LikeBinder> copies = new ArrayList<>();
    for (int i = 0; i <= table.columns().size(); i++) {
      for (Definition.Like like : Iterables.filter(table.constraints(), Definition.Like.class)) {
        if (like.position() == i) {
          copies.add(new LikeBinder(binding, this, like));
          Util.last(copies).addColumns();
        }
      }
      if (i < table.columns().size()) {
        add(column(table.columns().get(i), table.strict()));
      }
    }
    List<Definition.Key> primaries = keys(table).stream().filter(IndexBinder::isPrimary).toList();
    if (primaries.size() > 1) {
      throw binding.error(Problem.MULTIPLE_PRIMARY_KEYS, identity.name());
    } else if (table.withoutRowId() && primaries.isEmpty()) {
      throw SqlState.INVALID_TABLE_DEFINITION.error(
          "PRIMARY KEY missing on table %s", identity.name());
    } else if (!table.withoutRowId()) {
      addRowKey(primaries.isEmpty() ? null : primaries.get(0));
    } else if (primaries.get(0).uniqueness() == Definition.Uniqueness.PRIMARY_INCREASING) {
      throw SqlState.INVALID_TABLE_DEFINITION.error(
          "AUTOINCREMENT not allowed on WITHOUT ROWID tables");
    }
    generate(table.columns());
    checkColumns();
    constrain(table);
    copies.forEach(LikeBinder::addConstraints);
    return build();
  }

  private static List<Definition.Key> keys(Definition.Table table) {
    return Lists.newArrayList(Iterables.filter(table.constraints(), Definition.Key.class));
  }

  /** Whether the table that is being altered refuses values of another class. */
  protected boolean isStrict() {
    return false;
  }

  /** Checks the columns of a new table, once their expressions are known. */
  protected void checkColumns() {}

  /** Refuses a name that the engine keeps for itself. */
  protected void requireColumnName(String name) {}

  /** Checks a column that a generated column reads. */
  protected void checkGeneratedFrom(Column source) {}

  /** Whether the columns of a table's primary key are NOT NULL without saying so. */
  protected boolean keyRefusesNull(Definition.Table table) {
    return true;
  }

  /** The name for a CHECK that has none, given the column that it reads if that is only one. */
  protected String impliedName(Definition.Check check, List<String> column) {
    return check.text();
  }

  /** The type of a row key that no column names. */
  protected DataType rowKeyType() {
    return typing.bigint();
  }

  /** Follows the columns to new positions. */
  void renumber(IntUnaryOperator position) {
    foreignKeys.replaceAll(
        key -> key.over(key.columns().stream().map(position::applyAsInt).toList()));
    rowKey = rowKey < 0 ? -1 : position.applyAsInt(rowKey);
  }

  void add(Column column) {
    requireColumnName(column.name());
    if (columns.stream().anyMatch(other -> profile.sameName(other.name(), column.name()))) {
      throw binding.error(Problem.DUPLICATE_COLUMN, column.name());
    } else if (columns.size() == MAX_COLUMNS) {
      throw SqlState.TOO_MANY_COLUMNS.error("too many columns on %s", identity.name());
    }
    columns.add(column);
  }

  private Column column(Definition.Column syntax, boolean strict) {
    TypeName type = requireNonNull(syntax.type());
    String serial = binding.rules.definitions().serialType(type.name());
    if (serial != null && type.array) {
      throw Binding.at(type, SqlError.unsupported("an array of serial"));
    }
    TypeName real = serial == null ? type : new TypeName(serial, List.of(), false, type.span());
    Column column =
        Binding.within(
                type,
                () ->
                    typing.column(
                        syntax.name(), real, syntax.collation(), strict ? identity.name() : null))
            .written(
                type.span().text(),
                syntax.expression() instanceof Node node && !(node instanceof Name)
                    ? node.text()
                    : null);
    boolean identityColumn =
        syntax.generation().compareTo(Definition.Generation.IDENTITY_ALWAYS) >= 0;
    if (serial == null && !identityColumn) {
      return column;
    } else if (serial != null && syntax.generation() != Definition.Generation.NONE) {
      throw SqlState.SYNTAX_ERROR.error(
          "multiple default values specified for column \"%s\"", column.name());
    }
    return counted(
        column,
        identityColumn ? syntax.generation() : Definition.Generation.DEFAULT,
        syntax.sequenceOptions());
  }

  /** A serial or identity column, with a new sequence. */
  Column counted(Column column, Definition.Generation generation, Map<String, Long> written) {
    requireIdentityType(column);
    Map<String, Long> options = new HashMap<>(written);
    options.put("bytes", Long.parseLong(column.type().name().substring("int".length())));
    String name = names.relation(List.of(column.name()), "seq");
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
        .written(
            column.writtenType(),
            generation == Definition.Generation.DEFAULT
                ? "nextval('" + name + "'::regclass)"
                : null)
        .generated(generation, next)
        .owning(sequence)
        .required(OnConflict.ABORT);
  }

  static void requireIdentityType(Column column) {
    if (!column.type().name().matches("int[248]")) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "identity column type must be smallint, integer, or bigint");
    }
  }

  /** The row key is the INTEGER PRIMARY KEY if there is one, else a hidden last column. */
  private void addRowKey(Definition.@Nullable Key primary) {
    if (!profile.has(Switch.ROW_KEYS)) {
      return;
    }
    rowKey = primary == null ? -1 : indexBinder().rowKeyOf(primary);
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
            rowKeyType(),
            "INTEGER",
            Collation.DEFAULT,
            Definition.Generation.NONE,
            null,
            null,
            true,
            "INTEGER",
            null,
            null));
    changeIndexes(IndexBinder::addRowKey);
  }

  private IndexBinder indexBinder() {
    return binding.rules.definitions().indexes(binding, build());
  }

  void changeIndexes(Consumer<IndexBinder> change) {
    IndexBinder binder = indexBinder();
    change.accept(binder);
    indexes.clear();
    indexes.addAll(binder.indexes);
  }

  private Key columnKey(int position) {
    return typing.key(typing.read(columns.get(position), position));
  }

  protected int position(String name) {
    int position = Iterables.indexOf(columns, column -> profile.sameName(column.name(), name));
    if (position < 0) {
      throw binding.error(Problem.NO_SUCH_COLUMN, name);
    }
    return position;
  }

  /** Gives columns their defaults and generation expressions. */
  void generate(List<Definition.Column> written) {
    for (Definition.Column syntax : written) {
      SqlNode expression = syntax.expression();
      if (expression == null) {
        continue;
      }
      int position = position(syntax.name());
      Column column = columns.get(position);
      boolean computed = syntax.generation() == Definition.Generation.COMPUTED;
      Typed value =
          computed
              ? stored
                  .overColumns(build(), expression, Clause.COMPUTED)
                  .value(expression, column.type())
              : stored.defaultValue(expression, column);
      if (computed) {
        stored.requireImmutable(value.rex(), "generated columns");
      }
      // A rowid that is not given is the next one, whatever default its column has.
      if (computed || position != rowKey) {
        RexNode assigned = Binding.within(expression, () -> typing.assign(value, column)).rex();
        columns.set(
            position,
            column.generated(
                syntax.generation(),
                computed ? stored.guarded(assigned, "a generated column") : assigned));
      }
    }
    BitSet sound = new BitSet();
    for (int position = 0; position < columns.size(); position++) {
      refuseLoop(position, new BitSet(), sound);
    }
  }

  /** A generated column must not lead back to itself. */
  private void refuseLoop(int position, BitSet path, BitSet sound) {
    Column column = columns.get(position);
    if (!column.isComputed() || sound.get(position)) {
      return;
    }
    path.set(position);
    for (int read : Exprs.columns(requireNonNull(column.expression())).stream().toArray()) {
      checkGeneratedFrom(columns.get(read));
      if (path.get(read)) {
        throw SqlState.INVALID_OBJECT_DEFINITION.error(
            "generated column loop on \"%s\"", column.name());
      }
      refuseLoop(read, path, sound);
    }
    path.clear(position);
    sound.set(position);
  }

  public static void requireFreeName(String name, TableDefinition table) {
    if (table.hasConstraint(name)) {
      throw SqlState.DUPLICATE_OBJECT.error(
          "constraint \"%s\" for relation \"%s\" already exists", name, table.name());
    }
  }

  private void constrain(Definition.Table table) {
    for (Definition.NotNull notNull :
        Iterables.filter(table.constraints(), Definition.NotNull.class)) {
      require(position(notNull.column()), notNull.onConflict());
    }
    Iterables.filter(table.constraints(), Definition.Check.class).forEach(this::check);
    changeIndexes(binder -> binder.addKeys(keys(table)));
    Index primary = build().primaryKey();
    if (primary != null && keyRefusesNull(table)) {
      primary.columns().stream()
          .filter(position -> columns.get(position).notNull() == null)
          .forEach(position -> require(position, OnConflict.ABORT));
    }
    Iterables.filter(table.constraints(), Definition.Reference.class).forEach(this::refer);
  }

  protected String constraintName(@Nullable String written, Supplier<String> implied) {
    return written != null ? written : implied.get();
  }

  private void check(Definition.Check check) {
    RexNode condition =
        stored.over(build(), Clause.CHECK).expressions().condition(check.condition(), "CHECK");
    BitSet read = Exprs.columns(condition);
    List<String> column =
        read.cardinality() == 1 ? List.of(columns.get(read.nextSetBit(0)).name()) : List.of();
    addCheck(
        constraintName(check.name(), () -> impliedName(check, column)),
        stored.guarded(condition, "a CHECK constraint"));
  }

  protected void addCheck(String name, RexNode condition) {
    checks.add(new TableDefinition.Check(name, condition));
  }

  protected void refer(Definition.Reference reference) {
    List<Integer> positions = reference.columns().stream().map(this::position).toList();
    foreignKeys.add(
        new TableDefinition.ForeignKey(
            constraintName(reference.name(), () -> names.constraint(reference.columns(), "fkey")),
            positions,
            Util.last(reference.table().names),
            reference.referenced(),
            reference,
            nextKeyNumber()));
  }

  private long nextKeyNumber() {
    return 1
        + Stream.concat(
                foreignKeys.stream(),
                binding.namespace().all(TableDefinition.class).stream()
                    .flatMap(table -> table.foreignKeys().stream()))
            .mapToLong(TableDefinition.ForeignKey::number)
            .max()
            .orElse(0);
  }

  private void require(int position, OnConflict onNull) {
    columns.set(position, columns.get(position).required(onNull));
  }

  protected final TableDefinition build() {
    DataType rowType =
        DataType.composite(
            identity.name(),
            columns.stream()
                .filter(column -> !column.hidden())
                .map(
                    column ->
                        new Field(
                            column.name(),
                            column.type(),
                            typing.fieldCollation(column.collation())))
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
