package org.patois.validate;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlValidatorImpl;
import org.jspecify.annotations.Nullable;
import org.patois.parse.Notation;
import org.patois.syntax.Placeholder;
import org.patois.syntax.StandardNodes;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Parameters;

/**
 * Calcite's validator under a dialect's rules. The scopes and coercions of its superclass are the
 * standard's, so this one leaves the work to an {@link Analyzer}.
 */
public final class DialectValidator extends SqlValidatorImpl {
  public final Analyzer analyzer;
  private final Dialect dialect;
  private final Supplier<Environment> current;
  private final Map<SqlNode, Findings> findings = new IdentityHashMap<>();
  private UnaryOperator<List<String>> qualifier = names -> names;

  /** What {@link #validate} has learnt of a statement. */
  private record Findings(SqlNode tree, RelNode plan, List<DataType> parameters) {}

  /** Takes the environment for the methods of Calcite's interface, which have none. */
  public DialectValidator(Dialect dialect, Supplier<Environment> current) {
    this(dialect, current, new JavaTypeFactoryImpl());
  }

  private DialectValidator(
      Dialect dialect, Supplier<Environment> current, RelDataTypeFactory types) {
    super(
        SqlOperatorTables.of(),
        new CalciteCatalogReader(
            CalciteSchema.createRootSchema(false, false),
            List.of(),
            types,
            CalciteConnectionConfig.DEFAULT),
        types,
        Config.DEFAULT);
    this.analyzer = Analyzer.forCalcite(dialect, types);
    this.dialect = dialect;
    this.current = current;
  }

  /** Sets how {@link #getFieldOrigins} finds the whole path of a table that a statement names. */
  public void qualifyTablesBy(UnaryOperator<List<String>> qualifier) {
    this.qualifier = qualifier;
  }

  /** Also records the type of each expression, which the other methods of this class do not. */
  @Override
  public SqlNode validate(SqlNode statement) {
    Map<SqlNode, SqlNode> copies = new IdentityHashMap<>();
    SqlNode copy = StandardNodes.translate(statement, Notation.of(dialect.profile()), copies::put);
    // The first pass infers the types of the parameters, and the second binds them as such.
    Environment inferring = with(Parameters.unknown(Placeholder.count(copy)));
    Validated validated = analyze(copy, inferring);
    List<DataType> parameters = analyzer.parameterTypes(inferring.parameters());
    ExpressionTypes recorder = new ExpressionTypes(copy);
    List<Field> columns =
        analyzer.analyze(copy, with(new Parameters(parameters)), recorder).columns();
    Map<SqlNode, DataType> types = recorder.of(copy, columns);
    copies.forEach(
        (node, own) -> {
          if (types.containsKey(own) && !node.isA(SqlKind.QUERY)) {
            setValidatedNodeType(node, types.get(own));
          }
        });
    setValidatedNodeType(
        statement,
        typeFactory.createStructType(
            Lists.transform(columns, Field::type), Lists.transform(columns, Field::name)));
    findings.put(statement, new Findings(copy, validated.plan(), parameters));
    return statement;
  }

  private Environment with(Parameters parameters) {
    Environment given = current.get();
    return new Environment(given.session(), given.namespace(), parameters, given.dependencies());
  }

  private Findings findings(SqlNode statement) {
    if (!findings.containsKey(statement)) {
      validate(statement);
    }
    return requireNonNull(findings.get(statement));
  }

  @Override
  public RelDataType getParameterRowType(SqlNode statement) {
    RelDataTypeFactory.Builder row = typeFactory.builder();
    findings(statement).parameters.forEach(type -> row.add("?" + row.getFieldCount(), type));
    return row.build();
  }

  @Override
  public List<@Nullable List<String>> getFieldOrigins(SqlNode statement) {
    Findings found = findings(statement);
    FieldOrigins origins = new FieldOrigins(found.tree, current.get().namespace(), qualifier);
    List<@Nullable List<String>> all = new ArrayList<>();
    for (int i = 0; i < getValidatedNodeType(statement).getFieldCount(); i++) {
      all.add(origins.of(found.plan, i));
    }
    return all;
  }

  /** A host's tree, which may have standard nodes, as one that {@link #analyze} takes. */
  public SqlNode translate(SqlNode statement) {
    return StandardNodes.translate(statement, Notation.of(dialect.profile()));
  }

  /** Validates a query, INSERT, UPDATE or DELETE that has only the dialect's nodes. */
  public Validated analyze(SqlNode statement, Environment environment) {
    return analyzer.analyze(statement, environment);
  }
}
