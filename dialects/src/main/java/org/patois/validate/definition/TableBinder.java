package org.patois.validate.definition;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.Index;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.Sequence;
import org.patois.catalog.TableDefinition;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.RowList;
import org.patois.profile.Profile;
import org.patois.profile.Switch;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.syntax.Definition;
import org.patois.syntax.Form;
import org.patois.syntax.OnConflict;
import org.patois.syntax.Phrase;
import org.patois.syntax.TypeName;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.expression.ExpressionBinder;
import org.patois.validate.query.FromBinder;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.Source;

/** Builds the definition of a table. */
final class TableBinder {
  private static final int MAX_COLUMNS = 2000;
  private static final Set<String> SYSTEM_COLUMNS =
      Set.of("tableoid", "cmax", "xmax", "cmin", "xmin", "ctid");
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
  private final ImpliedNames names;
  private final boolean postgres;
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
    this.names = new ImpliedNames(binding.namespace(), identity, this::build);
    this.postgres = !binding.sqlite && !binding.cockroach;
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
    if (binding.sqlite
        && columns.stream().allMatch(column -> column.isComputed() || column.hidden())) {
      throw SqlState.INVALID_TABLE_DEFINITION.error("must have at least one non-generated column");
    }
    constrain(table);
    copies.forEach(LikeBinder::addConstraints);
    return build();
  }

  private static List<Definition.Key> keys(Definition.Table table) {
    return Lists.newArrayList(Iterables.filter(table.constraints(), Definition.Key.class));
  }

  void requireColumnName(String name) {
    if (postgres && SYSTEM_COLUMNS.contains(name)) {
      throw SqlState.DUPLICATE_COLUMN.error(
          "column name \"%s\" conflicts with a system column name", name);
    }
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
    String serial = binding.sqlite ? null : SERIALS.get(type.word());
    if (serial != null && type.array) {
      throw Binding.at(type, SqlError.unsupported("an array of serial"));
    }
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

  /** SQLite's rowid is the INTEGER PRIMARY KEY if there is one, else a hidden last column. */
  private void addRowKey(Definition.@Nullable Key primary) {
    if (!profile.has(Switch.ROW_KEYS)) {
      return;
    }
    rowKey = primary == null ? -1 : IndexBinder.rowKeyOf(primary, build(), binding);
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
    changeIndexes(IndexBinder::addRowKey);
  }

  void changeIndexes(Consumer<IndexBinder> change) {
    IndexBinder binder = new IndexBinder(binding, build());
    change.accept(binder);
    indexes.clear();
    indexes.addAll(binder.indexes);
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

  /**
   * For an expression that in SQLite may read a column only by its bare name, and not the rowid.
   */
  static ExpressionBinder overColumns(
      TableDefinition table, SqlNode expression, Clause clause, Binding binding) {
    if (!binding.sqlite) {
      return over(table, clause, binding).expressions();
    }
    SqlNode dotted =
        Binding.find(expression, node -> node instanceof SqlIdentifier name && !name.isSimple());
    if (dotted != null) {
      throw Binding.at(
          dotted,
          SqlState.SYNTAX_ERROR.error(
              "the \".\" operator prohibited in %s",
              clause == Clause.COMPUTED ? "generated columns" : clause.description));
    }
    Range range = new Range(table.name(), FromBinder.attributes(table.columns(), binding.typing));
    return binding
        .root()
        .over(Source.of(RowList.unit(binding.cluster), range), clause)
        .expressions();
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
              ? overColumns(build(), expression, Clause.COMPUTED, binding)
                  .value(expression, column.type())
              : defaultValue(expression, column);
      if (computed) {
        Immutability.require(value.rex(), "generated columns", binding);
      }
      // A rowid that is not given is the next one, whatever default its column has.
      if (computed || position != rowKey) {
        RexNode stored = Binding.within(expression, () -> typing.assign(value, column)).rex();
        columns.set(
            position,
            column.generated(
                syntax.generation(),
                computed
                    ? Immutability.withoutClock(stored, "a generated column", binding)
                    : stored));
      }
    }
    BitSet sound = new BitSet();
    for (int position = 0; position < columns.size(); position++) {
      refuseLoop(position, new BitSet(), sound);
    }
  }

  private Typed defaultValue(SqlNode expression, Column column) {
    SqlError notConstant = binding.error(Problem.COLUMN_IN_DEFAULT, column.name());
    if (binding.sqlite
        && Binding.find(
                expression,
                node ->
                    Set.of(Form.QUERY, Form.PARAMETER).contains(Form.of(node))
                        || (node instanceof SqlIdentifier && node.getParserPosition().isQuoted()))
            != null) {
      throw Binding.at(expression, notConstant);
    }
    try {
      return binding.root().over(Clause.DEFAULT).expressions().value(expression, column.type());
    } catch (SqlError e) {
      throw e.is(SqlState.UNDEFINED_COLUMN) || e.is(SqlState.UNDEFINED_TABLE)
          ? Binding.at(expression, notConstant)
          : e;
    }
  }

  /** In PostgreSQL a generated column reads no other; elsewhere it must not lead back to itself. */
  private void refuseLoop(int position, BitSet path, BitSet sound) {
    Column column = columns.get(position);
    if (!column.isComputed() || sound.get(position)) {
      return;
    }
    path.set(position);
    for (int read : Exprs.columns(requireNonNull(column.expression())).stream().toArray()) {
      if (postgres && columns.get(read).isComputed()) {
        throw SqlState.INVALID_OBJECT_DEFINITION.error(
            "cannot use generated column \"%s\" in column generation expression",
            columns.get(read).name());
      } else if (path.get(read)) {
        throw SqlState.INVALID_OBJECT_DEFINITION.error(
            "generated column loop on \"%s\"", column.name());
      }
      refuseLoop(read, path, sound);
    }
    path.clear(position);
    sound.set(position);
  }

  static void requireFreeName(String name, TableDefinition table) {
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
    if (primary != null && (!binding.sqlite || table.withoutRowId() || table.strict())) {
      primary.columns().stream()
          .filter(position -> columns.get(position).notNull() == null)
          .forEach(position -> require(position, OnConflict.ABORT));
    }
    Iterables.filter(table.constraints(), Definition.Reference.class).forEach(this::refer);
  }

  private String constraintName(@Nullable String written, Supplier<String> implied) {
    if (written != null && postgres) {
      requireFreeName(written, build());
    }
    return written != null ? written : implied.get();
  }

  private void check(Definition.Check check) {
    RexNode condition =
        over(build(), Clause.CHECK, binding).expressions().condition(check.condition(), "CHECK");
    BitSet read = Exprs.columns(condition);
    List<String> column =
        read.cardinality() == 1 ? List.of(columns.get(read.nextSetBit(0)).name()) : List.of();
    addCheck(
        constraintName(
            check.name(), () -> postgres ? names.constraint(column, "check") : check.text()),
        Immutability.withoutClock(condition, "a CHECK constraint", binding));
  }

  /** PostgreSQL tests checks in the order of their names. */
  void addCheck(String name, RexNode condition) {
    checks.add(new TableDefinition.Check(name, condition));
    if (postgres) {
      checks.sort(Comparator.comparing(TableDefinition.Check::name));
    }
  }

  private void refer(Definition.Reference reference) {
    for (String column : binding.sqlite ? reference.columns() : List.<String>of()) {
      if (build().position(column, profile) < 0) {
        throw SqlState.UNDEFINED_COLUMN.error(
            "unknown column \"%s\" in foreign key definition", column);
      }
    }
    List<Integer> positions = reference.columns().stream().map(this::position).toList();
    if (binding.sqlite
        && !reference.referenced().isEmpty()
        && reference.referenced().size() != positions.size()) {
      throw SqlState.INVALID_FOREIGN_KEY.error(
          "number of columns in foreign key does not match the number of columns in the referenced table");
    } else if (postgres) {
      checkReference(reference, positions);
    }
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

  private void checkReference(Definition.Reference reference, List<Integer> positions) {
    List<String> name = reference.table().names;
    SchemaObject parent = binding.namespace().find(name);
    String schema =
        name.size() > 1
            ? binding.namespace().schema(name.get(name.size() - 2))
            : parent == null || name.get(0).equals(identity.name())
                ? identity.schema()
                : parent.identity().schema();
    if (schema == null) {
      throw binding.error(Problem.NO_SUCH_SCHEMA, name.get(name.size() - 2));
    } else if (!schema.equals(identity.schema())) {
      throw SqlState.INVALID_TABLE_DEFINITION.error(
          "constraints on %1$s tables may reference only %1$s tables",
          schema.equals(Namespace.SHARED_SCHEMA) ? "temporary" : "permanent");
    }
    boolean onUpdate = reference.onUpdate().compareTo(Definition.Referral.CASCADE) >= 0;
    if ((onUpdate || reference.onDelete().compareTo(Definition.Referral.SET_NULL) >= 0)
        && positions.stream().anyMatch(position -> columns.get(position).isComputed())) {
      throw SqlState.SYNTAX_ERROR.error(
          "invalid ON %s action for foreign key constraint containing generated column",
          onUpdate ? "UPDATE" : "DELETE");
    }
  }

  private void require(int position, OnConflict onNull) {
    columns.set(position, columns.get(position).required(onNull));
  }

  TableDefinition build() {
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
