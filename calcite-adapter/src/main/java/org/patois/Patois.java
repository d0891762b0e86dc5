package org.patois;

import com.google.common.collect.ImmutableList;
import java.io.Reader;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.parser.SqlAbstractParserImpl;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.parser.SqlParserImplFactory;
import org.apache.calcite.sql.validate.implicit.TypeCoercionFactory;
import org.apache.calcite.sql2rel.SqlRexConvertletTable;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Planner;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.function.SqlAggregate;
import org.patois.function.SqlFunction;
import org.patois.host.DialectCoercion;
import org.patois.host.DialectOperators;
import org.patois.interop.CalciteTypes;
import org.patois.parse.DialectParser;
import org.patois.planner.StandardPlanner;
import org.patois.profile.Profile;
import org.patois.stock.StockParser;
import org.patois.typing.Dialect;
import org.patois.validator.ExpressionOperator;

/**
 * A dialect: a profile, and any Java functions of the user's. It is immutable, and safe to share.
 *
 * <p>As the {@code parserFactory} of a stock Calcite connection, it runs each query with the
 * dialect's syntax, types and functions. Its methods report errors as {@link SqlError}.
 */
@API(status = API.Status.STABLE)
public final class Patois implements SqlParserImplFactory, Serializable {

  /** PostgreSQL 17. */
  public static final Patois POSTGRESQL = new Patois("postgresql", null, List.of());

  /** SQLite 3.54. */
  public static final Patois SQLITE = new Patois("sqlite", null, List.of());

  /** CockroachDB 19.2. */
  public static final Patois COCKROACHDB = new Patois("cockroachdb", null, List.of());

  private static final long serialVersionUID = 1L;

  private final String name;

  /** A user's, which travels with this object; null for a built-in one. */
  private final @Nullable Profile profile;

  private final ImmutableList<Class<?>> functions;
  private transient volatile @Nullable Dialect dialect;

  private Patois(String name, @Nullable Profile profile, List<Class<?>> functions) {
    this.name = name;
    this.profile = profile;
    this.functions = ImmutableList.copyOf(functions);
  }

  /** A built-in profile, such as {@code postgresql-8.2}. */
  public static Patois named(String profile) {
    return new Patois(Profile.named(profile).name(), null, List.of());
  }

  /** A profile file, which is read and checked now. */
  public static Patois fromFile(Path file) {
    Profile profile = Profile.read(file);
    return new Patois(profile.name(), profile, List.of()).checked();
  }

  /**
   * This dialect with the members of some classes that {@link SqlFunction} and {@link SqlAggregate}
   * mark.
   */
  public Patois withFunctions(Class<?>... classes) {
    return new Patois(
            name, profile, ImmutableList.<Class<?>>builder().addAll(functions).add(classes).build())
        .checked();
  }

  private Patois checked() {
    dialect();
    return this;
  }

  /** For the modules of Patois alone. */
  @API(status = API.Status.INTERNAL)
  public Dialect dialect() {
    Dialect known = dialect;
    if (known == null) {
      known =
          profile == null && functions.isEmpty()
              ? Dialect.named(name)
              : new Dialect(profile == null ? Profile.named(name) : profile, functions);
      dialect = known;
    }
    return known;
  }

  /** The name of the profile. */
  public String name() {
    return name;
  }

  @Override
  public SqlAbstractParserImpl getParser(Reader source) {
    return new StockParser(DialectParser.read(source), dialect());
  }

  /**
   * Parses to the dialect's own syntax tree, for {@link DialectPlanner#validator}, or for a stock
   * validator that has {@link #operatorTable}.
   */
  public SqlParser.Config parserConfig() {
    return SqlParser.config().withParserFactory(DialectParser.factory(dialect().profile()));
  }

  /**
   * For Calcite's stock validator: the meaning of statements from {@link #parserConfig}, and under
   * Calcite's own parser the dialect's scalar functions.
   */
  public SqlOperatorTable operatorTable() {
    return new DialectOperators(dialect());
  }

  /** The dialect's choice of common types, for Calcite's stock validator. */
  public TypeCoercionFactory typeCoercion() {
    return (types, validator) -> new DialectCoercion(dialect(), types, validator);
  }

  /**
   * For Calcite's stock converter: the convertlets of statements from {@link #parserConfig}, and
   * Calcite's standard ones for any other call.
   */
  public SqlRexConvertletTable convertletTable() {
    return ExpressionOperator::convertlet;
  }

  /**
   * The stages from SQL to rows. Unqualified names are looked up in this schema, then in its root.
   */
  public DialectPlanner planner(SchemaPlus schema) {
    return new DialectPlanner(this, schema);
  }

  /**
   * An ordinary planner for queries in this dialect. Its plans are Calcite's logical nodes over the
   * tables of the configuration's default schema, for any of Calcite's rules and conventions. The
   * cause of each exception that it declares is an {@link SqlError}.
   */
  public Planner planner(FrameworkConfig config) {
    return new StandardPlanner(dialect(), config);
  }

  /**
   * Compiles an expression.
   *
   * @param inputs each as CREATE TABLE would declare a column: {@code price numeric(10,2)}
   */
  public CompiledExpression compile(String expression, String... inputs) {
    return new CompiledExpression(this, expression, List.of(inputs));
  }

  /** Compiles an expression whose inputs are the fields of one of Calcite's row types. */
  public CompiledExpression compile(String expression, RelDataType row) {
    CalciteTypes types = new CalciteTypes(dialect());
    return new CompiledExpression(
        this,
        expression,
        row.getFieldList().stream()
            .map(field -> types.declaration(field.getName(), field.getType()))
            .toList());
  }

  @Override
  public String toString() {
    return name;
  }
}
