package org.patois.validate;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.FunctionUse;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.Sequence;
import org.patois.catalog.TableDefinition;
import org.patois.catalog.View;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.plan.RowList;
import org.patois.syntax.Alteration;
import org.patois.syntax.Command;
import org.patois.syntax.Definition;
import org.patois.syntax.Mutation;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Parameters;
import org.patois.typing.Typed;
import org.patois.validate.change.Target;
import org.patois.validate.definition.AlterBinder;
import org.patois.validate.definition.FunctionBody;
import org.patois.validate.definition.SchemaChange;
import org.patois.validate.definition.TableChange;
import org.patois.validate.expression.ExpressionHook;
import org.patois.validate.query.FromBinder;
import org.patois.validate.query.Query;
import org.patois.validate.query.QueryBinder;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Source;

/** Types a statement and builds its plan, in one pass. It needs none of Calcite's validator. */
public final class Analyzer {
  private final Dialect dialect;
  private final RelOptCluster cluster;

  private Analyzer(Dialect dialect, RelOptCluster cluster) {
    this.dialect = dialect;
    this.cluster = cluster;
  }

  /** For plans that any of Calcite's code may be given. */
  public static Analyzer forCalcite(Dialect dialect) {
    return new Analyzer(dialect, WholeCluster.create(null));
  }

  static Analyzer forCalcite(Dialect dialect, RelDataTypeFactory types) {
    return new Analyzer(dialect, WholeCluster.create(types));
  }

  /** For plans that only our own rules and operators see. It starts far sooner. */
  public static Analyzer forOwnOperators(Dialect dialect) {
    RelOptCluster bare = BareCluster.create();
    return bare == null ? forCalcite(dialect) : new Analyzer(dialect, bare);
  }

  private Binding binding(Environment environment) {
    return new Binding(cluster, dialect, environment, null);
  }

  /** Validates a query, INSERT, UPDATE or DELETE that has only the dialect's nodes. */
  public Validated analyze(SqlNode statement, Environment environment) {
    return analyze(statement, environment, null);
  }

  /** The same, with a hook that takes part in each expression. */
  public Validated analyze(
      SqlNode statement, Environment environment, @Nullable ExpressionHook hook) {
    Binding binding = new Binding(cluster, dialect, environment, hook);
    binding.begin(statement);
    Query query = new QueryBinder(binding.root()).bind(statement);
    SqlNode body = statement instanceof SqlWith with ? with.body : statement;
    List<Field> columns =
        query.columns().stream()
            .map(column -> new Field(column.label(), column.column().type()))
            .toList();
    columns.forEach(column -> binding.typing.checkResult(column.type()));
    return new Validated(
        query.plan(),
        columns,
        modifies(statement),
        !(body instanceof Mutation mutation && mutation.returning().isEmpty()));
  }

  /** The type of each parameter of a validated statement; text where nothing told it. */
  public List<DataType> parameterTypes(Parameters parameters) {
    return IntStream.range(0, parameters.count())
        .mapToObj(parameters::type)
        .map(type -> type == PseudoTypes.UNKNOWN ? dialect.library().type("text") : type)
        .toList();
  }

  /** What LOCK TABLE locks for a name: a table, or a view with all that it reads. */
  public List<SchemaObject> lockable(SqlIdentifier name, Environment environment) {
    if (!(environment.namespace().find(name.names) instanceof View view)) {
      return List.of(table(name, environment));
    }
    Set<SchemaObject.Identity> seen = new HashSet<>();
    List<SchemaObject> objects = new ArrayList<>(List.of(view));
    for (int i = 0; i < objects.size(); i++) {
      for (SchemaObject.Identity used : objects.get(i).dependencies()) {
        SchemaObject object = environment.namespace().findIn(used.schema(), used.name());
        if (objects.get(i) instanceof View
            && (object instanceof View || object instanceof TableDefinition)
            && seen.add(used)) {
          objects.add(object);
        }
      }
    }
    return objects;
  }

  /** Whether a statement, or one of its WITH items, changes a table. */
  public static boolean modifies(SqlNode statement) {
    return statement instanceof SqlWith with
        ? modifies(with.body)
            || with.withList.stream().anyMatch(item -> modifies(((SqlWithItem) item).query))
        : statement instanceof Mutation;
  }

  /** Validates the statements of a function, whose arguments become their parameters. */
  public List<Validated> body(FunctionUse use, Environment environment) {
    return new FunctionBody(binding(environment), use).statements();
  }

  /** Validates CREATE or DROP. */
  public SchemaChange define(Definition definition, Environment environment) {
    Binding binding = binding(environment);
    return definition instanceof Definition.Drop drop
        ? binding.rules.definitions().drop(binding, drop).drop()
        : binding.rules.definitions().create(binding).create(definition);
  }

  /** Validates ALTER TABLE. */
  public List<TableChange> alter(Alteration alteration, Environment environment) {
    return AlterBinder.steps(alteration, binding(environment));
  }

  /** Validates an expression over a row of some columns. */
  public RexNode expression(SqlNode expression, List<Column> columns, Environment environment) {
    Binding binding = binding(environment);
    Range range = new Range("", FromBinder.attributes(columns, binding.typing));
    return binding
        .root()
        .over(Source.of(RowList.unit(cluster), range), Clause.EXPRESSION)
        .expressions()
        .settled(expression)
        .rex();
  }

  /** Validates the argument of EXECUTE at an index from 0. */
  public RexNode argument(SqlNode argument, int index, DataType type, Environment environment) {
    Binding binding = binding(environment);
    Typed value = binding.root().over(Clause.EXECUTE).expressions().value(argument, type);
    Typed converted =
        Binding.within(argument, () -> binding.typing.coerce(value, type, CastContext.ASSIGNMENT));
    if (converted == null) {
      throw Binding.at(
          argument,
          binding.error(
              Problem.EXECUTE_ARGUMENT_TYPE, index + 1, binding.typing.settle(value).type(), type));
    }
    return converted.rex();
  }

  /** The sequence that a statement names. */
  public Sequence sequence(SqlIdentifier name, Environment environment) {
    SchemaObject object = environment.namespace().find(name.names);
    if (object instanceof Sequence sequence) {
      return sequence;
    }
    throw object == null
        ? dialect.profile().error(Problem.NO_SUCH_TABLE, String.join(".", name.names))
        : SqlState.WRONG_OBJECT_TYPE.error("\"%s\" is not a sequence", object.name());
  }

  /** The names of the constraints that SET CONSTRAINTS is about. */
  public List<String> constraints(Command.SetConstraints set, Environment environment) {
    List<String> names = new ArrayList<>();
    for (SqlIdentifier written : set.names()) {
      String name = Util.last(written.names);
      List<TableDefinition> tables =
          environment.namespace().all(TableDefinition.class).stream()
              .filter(
                  table ->
                      table.hasConstraint(name)
                          && (written.isSimple()
                              || table
                                  .identity()
                                  .schema()
                                  .equals(
                                      environment
                                          .namespace()
                                          .schema(written.names.get(written.names.size() - 2)))))
              .toList();
      if (tables.isEmpty()) {
        throw SqlState.UNDEFINED_OBJECT.error("constraint \"%s\" does not exist", name);
      } else if (set.deferred() && !tables.stream().allMatch(table -> table.canDefer(name))) {
        throw SqlState.WRONG_OBJECT_TYPE.error("constraint \"%s\" is not deferrable", name);
      }
      names.add(name);
    }
    return names;
  }

  /** The stored table that a statement names. */
  public TableDefinition table(SqlIdentifier name, Environment environment) {
    return Binding.within(name, () -> Target.table(name, binding(environment)));
  }

  /** Apart, since verifying this code loads Calcite's planner. */
  private static final class WholeCluster {
    static RelOptCluster create(@Nullable RelDataTypeFactory types) {
      return RelOptCluster.create(
          new HepPlanner(HepProgram.builder().build()),
          new RexBuilder(types == null ? new JavaTypeFactoryImpl() : types));
    }
  }
}
