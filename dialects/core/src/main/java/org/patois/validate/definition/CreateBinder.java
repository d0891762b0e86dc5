package org.patois.validate.definition;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Catalog;
import org.patois.catalog.Column;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.Sequence;
import org.patois.catalog.TableDefinition;
import org.patois.catalog.UserType;
import org.patois.catalog.View;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.plan.Modification;
import org.patois.plan.Plans;
import org.patois.syntax.Definition;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.typing.Qualifiers;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.change.Target;
import org.patois.validate.query.FromBinder;
import org.patois.validate.query.Query;
import org.patois.validate.query.QueryBinder;
import org.patois.validate.scope.Level;

/** Validates CREATE, and works out the catalog after it. */
public class CreateBinder {
  protected final Binding binding;
  private final Typing typing;
  protected final Namespace namespace;
  private final DefinitionRules rules;

  protected CreateBinder(Binding binding) {
    this.binding = binding;
    this.typing = binding.typing;
    this.namespace = binding.namespace();
    this.rules = binding.rules.definitions();
  }

  public SchemaChange create(Definition definition) {
    if (definition instanceof Definition.Table table) {
      return named(table.header(), identity -> table(identity, table));
    } else if (definition instanceof Definition.TableAs table) {
      return named(table.header(), identity -> tableAs(identity, table));
    } else if (definition instanceof Definition.View view) {
      return view(view);
    } else if (definition instanceof Definition.Index index) {
      return index(index);
    } else if (definition instanceof Definition.Composite type) {
      return named(
          type.header(),
          identity -> type(identity, DataType.composite(identity.name(), fields(type))));
    } else if (definition instanceof Definition.Enumeration type) {
      return named(
          type.header(),
          identity -> type(identity, rules.enumType(identity.name(), type.labels())));
    } else if (definition instanceof Definition.Counter counter) {
      return named(
          counter.header(), identity -> adding(new Sequence(identity, null, counter.options())));
    }
    return function((Definition.SqlRoutine) definition);
  }

  protected SchemaChange adding(SchemaObject object) {
    return new SchemaChange(namespace.catalog().with(object), null);
  }

  private SchemaObject.Identity identity(Definition.Header header) {
    List<String> names = header.name().names;
    Qualifiers.checkTable(names, binding.environment);
    String schema =
        names.size() > 1
            ? namespace.schema(names.get(names.size() - 2))
            : header.temporary() ? namespace.temporarySchema() : Namespace.SHARED_SCHEMA;
    if (schema == null) {
      throw Binding.at(
          header.name(), binding.error(Problem.NO_SUCH_SCHEMA, names.get(names.size() - 2)));
    } else if (header.temporary() && !schema.equals(namespace.temporarySchema())) {
      throw SqlState.INVALID_TABLE_DEFINITION.error("temporary table name must be unqualified");
    }
    return new SchemaObject.Identity(schema, Util.last(names));
  }

  /** Creates an object under a name that must be free. */
  protected final SchemaChange named(
      Definition.Header header, Function<SchemaObject.Identity, SchemaChange> creation) {
    SchemaObject.Identity identity = identity(header);
    SchemaObject existing = namespace.findIn(identity.schema(), identity.name());
    TableDefinition indexed =
        binding.has(Habit.INDEX_NAMES_ARE_PER_TABLE)
            ? null
            : namespace.ownerOfIndex(identity.name());
    if (existing == null
        && indexed != null
        && indexed.identity().schema().equals(identity.schema())) {
      return nameOfIndex(header, identity.name());
    }
    refuseReserved(identity.name());
    if (existing == null) {
      return creation.apply(identity);
    } else if (header.ifNotExists()) {
      return new SchemaChange(namespace.catalog(), null);
    }
    throw Binding.at(
        header.name(),
        existing instanceof UserType
            ? SqlState.DUPLICATE_OBJECT.error("type \"%s\" already exists", identity.name())
            : binding.error(
                Problem.DUPLICATE_TABLE,
                identity.name(),
                Ascii.toLowerCase(existing.kind().name())));
  }

  /** The outcome of creating something under the name of an index. */
  protected SchemaChange nameOfIndex(Definition.Header header, String name) {
    if (header.ifNotExists()) {
      return new SchemaChange(namespace.catalog(), null);
    }
    throw binding.error(Problem.DUPLICATE_TABLE, name, "index");
  }

  /** Refuses a name that the engine keeps for itself. */
  protected void refuseReserved(String name) {}

  /** The names of the columns of a table that takes a query's result. */
  protected List<String> columnNames(Query query) {
    return query.names();
  }

  /** The table on which an index of some name, or of none, is to be made. */
  protected TableDefinition indexed(SqlIdentifier table, @Nullable String index) {
    return Binding.within(table, () -> Target.table(table, binding));
  }

  private SchemaChange table(SchemaObject.Identity identity, Definition.Table syntax) {
    TableBinder binder = rules.table(binding, identity);
    TableDefinition table = binder.fromSyntax(syntax);
    Catalog catalog = namespace.catalog().with(table);
    for (Sequence sequence : binder.sequences) {
      catalog = catalog.with(sequence);
    }
    if (!binding.has(Habit.FOREIGN_KEYS_BIND_LATE)) {
      Namespace after = namespace.with(catalog);
      table.foreignKeys().forEach(key -> Relationship.resolve(table, key, after, typing));
    }
    return new SchemaChange(catalog, null);
  }

  private SchemaChange tableAs(SchemaObject.Identity identity, Definition.TableAs syntax) {
    binding.begin(syntax.query());
    Query query = new QueryBinder(binding.root()).bind(syntax.query());
    List<String> names = new ArrayList<>(columnNames(query));
    if (syntax.columns().size() > names.size()) {
      throw SqlState.SYNTAX_ERROR.error("too many column names were specified");
    }
    Collections.copy(names, syntax.columns());
    List<Column> columns = new ArrayList<>();
    query
        .values()
        .forEach(value -> columns.add(typing.columnFor(names.get(columns.size()), value)));
    // The copy outlives the tables that it was made from.
    binding
        .environment
        .dependencies()
        .removeIf(used -> !(namespace.findIn(used.schema(), used.name()) instanceof UserType));
    TableDefinition table = rules.table(binding, identity).fromColumns(columns);
    List<RexNode> row = new ArrayList<>();
    for (Column column : table.columns()) {
      row.add(
          column.hidden()
              ? column.defaultValue()
              : typing.assign(query.values().get(row.size()), column).rex());
    }
    RelNode fill =
        new Modification(
            Plans.project(query.plan(), row),
            Modification.Kind.INSERT,
            table,
            Modification.Clauses.NONE);
    return new SchemaChange(
        namespace.catalog().with(table), syntax.withData() ? Plans.project(fill, List.of()) : null);
  }

  private SchemaChange view(Definition.View syntax) {
    SchemaObject.Identity fresh = identity(syntax.header());
    if (binding.has(Habit.STORED_NAMES_BIND_LATE)) {
      return named(syntax.header(), identity -> adding(View.unbound(identity, syntax)));
    }
    Query query = new FromBinder(binding.root(), new Level()).expand(View.unbound(fresh, syntax));
    if (syntax.checkOption() != Definition.CheckOption.NONE
        && !Target.isUpdatable(View.unbound(fresh, syntax), binding)) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "WITH CHECK OPTION is supported only on automatically updatable views");
    }
    query
        .columns()
        .forEach(column -> rules.checkViewColumn(column.name(), column.column(), typing));
    List<Field> fields =
        distinct(
            query.columns().stream()
                .map(column -> typing.viewColumn(column.name(), column.column()))
                .toList());
    Set<SchemaObject.Identity> dependencies = Set.copyOf(binding.environment.dependencies());
    // A view of a temporary table cannot outlive it.
    boolean temporary =
        syntax.header().temporary()
            || dependencies.stream()
                .anyMatch(used -> used.schema().equals(namespace.temporarySchema()));
    Definition.Header header =
        new Definition.Header(syntax.header().name(), temporary, false, false);
    Function<SchemaObject.Identity, View> view =
        identity ->
            new View(
                identity,
                syntax,
                DataType.composite(identity.name(), fields),
                dependencies,
                binding.environment.session().withSameSettings(),
                Map.of());
    SchemaObject existing =
        syntax.header().orReplace()
            ? namespace.findIn(identity(header).schema(), fresh.name())
            : null;
    if (existing == null) {
      return named(header, identity -> adding(view.apply(identity)));
    }
    if (!(existing instanceof View old)) {
      throw SqlState.WRONG_OBJECT_TYPE.error("\"%s\" is not a view", existing.name());
    }
    List<Field> kept = requireNonNull(requireNonNull(old.rowType()).fields());
    if (kept.size() > fields.size() || !kept.equals(fields.subList(0, kept.size()))) {
      throw SqlState.INVALID_TABLE_DEFINITION.error(
          "cannot drop, rename or change the type of columns of view \"%s\"", old.name());
    }
    Catalog catalog =
        kept.size() == fields.size()
            ? namespace.catalog()
            : Dependents.hideNewColumns(binding, old, requireNonNull(old.rowType()));
    return new SchemaChange(catalog.with(view.apply(old.identity())), null);
  }

  private List<Field> distinct(List<Field> fields) {
    Set<String> names = new HashSet<>();
    for (Field field : fields) {
      if (!names.add(field.name())) {
        throw binding.error(Problem.DUPLICATE_COLUMN, field.name());
      }
    }
    return fields;
  }

  private SchemaChange index(Definition.Index syntax) {
    SqlIdentifier tableName = syntax.header().name();
    String schema = syntax.schema();
    if (schema != null && namespace.schema(schema) == null) {
      throw binding.error(Problem.NO_SUCH_SCHEMA, schema);
    }
    SqlIdentifier qualified =
        schema == null
            ? tableName
            : new SqlIdentifier(
                List.of(schema, tableName.getSimple()), tableName.getParserPosition());
    String name = syntax.key().name();
    TableDefinition table = indexed(qualified, name);
    TableDefinition owner = name == null ? null : namespace.ownerOfIndex(name);
    boolean clashes =
        owner != null
            && (binding.has(Habit.INDEX_NAMES_ARE_PER_TABLE)
                ? owner == table
                : owner.identity().schema().equals(table.identity().schema()));
    if (name != null
        && (clashes
            || (!binding.has(Habit.INDEX_NAMES_ARE_PER_TABLE)
                && namespace.findIn(table.identity().schema(), name) != null))) {
      if (syntax.header().ifNotExists()) {
        return new SchemaChange(namespace.catalog(), null);
      }
      throw binding.error(Problem.DUPLICATE_TABLE, name, clashes ? "index" : "table");
    }
    IndexBinder binder = rules.indexes(binding, table);
    // Only a unique index ever calls a user's function.
    boolean unique = binder.create(syntax).isUnique();
    return adding(
        table
            .withIndexes(binder.indexes)
            .dependingOn(unique ? binding.environment.dependencies() : Set.of()));
  }

  private List<Field> fields(Definition.Composite type) {
    return distinct(
        type.fields().stream()
            .map(
                field ->
                    typing.column(
                        field.name(), requireNonNull(field.type()), field.collation(), null))
            .map(column -> new Field(column.name(), column.type(), column.collation()))
            .toList());
  }

  private SchemaChange type(SchemaObject.Identity identity, DataType type) {
    return adding(new UserType(identity, type, Set.copyOf(binding.environment.dependencies())));
  }

  private SchemaChange function(Definition.SqlRoutine syntax) {
    return adding(new FunctionDefiner(binding, syntax).define(identity(syntax.header())));
  }
}
