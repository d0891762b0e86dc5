package org.patois.testdata.validator;

import com.google.common.base.Throwables;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.RelConversionException;
import org.apache.calcite.tools.RelRunner;
import org.apache.calcite.tools.ValidationException;
import org.patois.Patois;
import org.patois.error.SqlError;

/**
 * A host that keeps Calcite's validator, converter and runner, and takes a dialect's four parts.
 */
final class StockHost implements AutoCloseable {
  final Patois dialect;
  final SchemaPlus schema;
  private final Connection connection;

  StockHost(Patois dialect) throws SQLException {
    this.dialect = dialect;
    this.connection = DriverManager.getConnection("jdbc:calcite:");
    this.schema = connection.unwrap(CalciteConnection.class).getRootSchema();
  }

  SqlOperatorTable operators() {
    return SqlOperatorTables.chain(dialect.operatorTable(), SqlStdOperatorTable.instance());
  }

  SqlValidator.Config validatorConfig() {
    return SqlValidator.Config.DEFAULT.withTypeCoercionFactory(dialect.typeCoercion());
  }

  Frameworks.ConfigBuilder config() {
    return Frameworks.newConfigBuilder()
        .defaultSchema(schema)
        .parserConfig(dialect.parserConfig())
        .operatorTable(operators())
        .sqlValidatorConfig(validatorConfig())
        .convertletTable(dialect.convertletTable());
  }

  Planner planner() {
    return Frameworks.getPlanner(config().build());
  }

  static RelNode plan(Planner planner, String sql)
      throws SqlParseException, ValidationException, RelConversionException {
    return planner.rel(planner.validate(planner.parse(sql))).project();
  }

  ResultSet run(RelNode plan) throws SQLException {
    return connection.unwrap(RelRunner.class).prepareStatement(plan).executeQuery();
  }

  ResultSet query(String sql) throws Exception {
    return run(plan(planner(), sql));
  }

  /** The SQLSTATE of the dialect's error among a failure's causes; null if there is none. */
  static String state(Throwable failure) {
    return Throwables.getCausalChain(failure).stream()
        .filter(SqlError.class::isInstance)
        .map(error -> ((SqlError) error).state())
        .findFirst()
        .orElse(null);
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
