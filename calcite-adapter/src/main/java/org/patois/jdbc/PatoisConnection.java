package org.patois.jdbc;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableBiMap;
import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLClientInfoException;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.SQLXML;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Struct;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.patois.client.Client;
import org.patois.client.ConnectionOptions;
import org.patois.client.ConnectionOptions.ReadOnlyScope;
import org.patois.concurrency.Isolation;
import org.patois.concurrency.TransactionMode;
import org.patois.engine.Engine;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.intrinsic.CoreLibrary;
import org.patois.profile.Switch;
import org.patois.syntax.Command;
import org.patois.type.DataType;

/** A connection. */
final class PatoisConnection extends JdbcWrapper implements Connection {
  private static final TransactionMode READ_ONLY = new TransactionMode(null, true, null);
  private static final ImmutableBiMap<Integer, Isolation> LEVELS =
      ImmutableBiMap.of(
          TRANSACTION_READ_UNCOMMITTED,
          Isolation.READ_UNCOMMITTED,
          TRANSACTION_READ_COMMITTED,
          Isolation.READ_COMMITTED,
          TRANSACTION_REPEATABLE_READ,
          Isolation.REPEATABLE_READ,
          TRANSACTION_SERIALIZABLE,
          Isolation.SERIALIZABLE);

  final ConnectionUrl url;
  final Engine engine;
  final Client client;
  final ConnectionOptions options;
  private final ClientInfo clientInfo;
  private @Nullable SQLWarning warnings;
  private volatile boolean closed;
  private boolean autoCommit = true;
  private boolean readOnly;

  /** Where every level is the same, the one that was asked for. */
  private int isolation;

  private int savepoints;

  private record NamedSavepoint(int id, @Nullable String given) implements Savepoint {
    String name() {
      return given != null ? given : "jdbc_savepoint_" + id;
    }

    @Override
    public int getSavepointId() throws SQLException {
      if (given != null) {
        throw Errors.of(SqlState.WRONG_OBJECT_TYPE, "a named savepoint has no id");
      }
      return id;
    }

    @Override
    public String getSavepointName() throws SQLException {
      if (given == null) {
        throw Errors.of(SqlState.WRONG_OBJECT_TYPE, "an unnamed savepoint has no name");
      }
      return given;
    }
  }

  PatoisConnection(ConnectionUrl url, Engine engine, ConnectionOptions options) {
    this.url = url;
    this.engine = engine;
    this.client = engine.dialect().client();
    this.isolation = defaultIsolation();
    this.options = options;
    this.clientInfo = new ClientInfo(this, options.clientInfo);
    becomeReadOnly(options.readOnly());
  }

  private void becomeReadOnly(boolean on) {
    readOnly = on || options.neverWrites();
    engine.refuseChanges(
        options.neverWrites() || (on && options.readOnlyScope() == ReadOnlyScope.EVERYWHERE));
  }

  void warn(SQLWarning warning) {
    if (warnings == null) {
      warnings = warning;
    } else {
      warnings.setNextWarning(warning);
    }
  }

  /** Takes the text in which the error has its place. */
  SQLException error(Throwable cause, String text) {
    SqlError error = Engine.translate(cause);
    return Errors.of(error, text, client.errorCode(error));
  }

  void checkOpen() throws SQLException {
    if (closed) {
      throw Errors.of(SqlState.CONNECTION_DOES_NOT_EXIST, "the connection is closed");
    }
  }

  /** For what only reads an option, which some drivers allow after closing. */
  private void checkAnswers() throws SQLException {
    if (!client.answersWhenClosed()) {
      checkOpen();
    }
  }

  /** Without auto-commit, each statement that finds no transaction starts one. */
  void beforeStatement() throws SQLException {
    checkOpen();
    if (!autoCommit && !engine.inTransaction()) {
      control(
          options.locksOnBegin() && !readOnly ? Command.Step.BEGIN_WRITING : Command.Step.BEGIN,
          readOnly && options.readOnlyScope() != ReadOnlyScope.NOWHERE
              ? READ_ONLY
              : TransactionMode.UNCHANGED);
    }
  }

  private void control(Command.Step step, TransactionMode mode) throws SQLException {
    control(new Command.Transaction(step, "", mode));
  }

  private void control(Command.Step step, String savepoint) throws SQLException {
    control(Command.Transaction.of(step, savepoint));
  }

  private void control(Command.Transaction command) throws SQLException {
    try {
      engine.control(command);
    } catch (SqlError e) {
      throw error(e, "");
    }
  }

  static boolean isIsolationLevel(int level) {
    return LEVELS.containsKey(level);
  }

  private boolean hasOneLevel() {
    return engine.dialect().profile().has(Switch.SERIALIZABLE);
  }

  int defaultIsolation() {
    return hasOneLevel() ? TRANSACTION_SERIALIZABLE : TRANSACTION_READ_COMMITTED;
  }

  private static String nameOf(Savepoint savepoint) throws SQLException {
    if (savepoint instanceof NamedSavepoint own) {
      return own.name();
    }
    throw Errors.of(SqlState.INVALID_SAVEPOINT, "the savepoint is not one of this driver's");
  }

  private void requireManualCommit() throws SQLException {
    checkOpen();
    if (autoCommit) {
      throw Errors.of(SqlState.NO_ACTIVE_TRANSACTION, "the connection is in auto-commit mode");
    }
  }

  private void end(Command.Step step) throws SQLException {
    requireManualCommit();
    if (engine.inTransaction()) {
      control(step, "");
    }
  }

  @Override
  public void commit() throws SQLException {
    end(Command.Step.COMMIT);
  }

  @Override
  public void rollback() throws SQLException {
    end(Command.Step.ROLLBACK);
  }

  @Override
  public void rollback(Savepoint savepoint) throws SQLException {
    requireManualCommit();
    control(Command.Step.ROLLBACK_TO, nameOf(savepoint));
  }

  @Override
  public void setAutoCommit(boolean on) throws SQLException {
    checkOpen();
    if (on && !autoCommit) {
      commit();
    }
    autoCommit = on;
  }

  @Override
  public boolean getAutoCommit() throws SQLException {
    checkOpen();
    return autoCommit;
  }

  @Override
  public Savepoint setSavepoint() throws SQLException {
    return setSavepoint(null);
  }

  @Override
  public Savepoint setSavepoint(@Nullable String name) throws SQLException {
    requireManualCommit();
    beforeStatement();
    NamedSavepoint savepoint = new NamedSavepoint(++savepoints, name);
    control(Command.Step.SAVEPOINT, savepoint.name());
    return savepoint;
  }

  @Override
  public void releaseSavepoint(Savepoint savepoint) throws SQLException {
    requireManualCommit();
    control(Command.Step.RELEASE, nameOf(savepoint));
  }

  @Override
  public Statement createStatement() throws SQLException {
    checkOpen();
    return new PatoisStatement(this);
  }

  @Override
  public Statement createStatement(int type, int concurrency) throws SQLException {
    requireReadOnly(concurrency);
    return createStatement();
  }

  @Override
  public Statement createStatement(int type, int concurrency, int holdability) throws SQLException {
    return createStatement(type, concurrency);
  }

  private static void requireReadOnly(int concurrency) throws SQLException {
    if (concurrency != ResultSet.CONCUR_READ_ONLY) {
      throw Errors.unsupported("an updatable result set");
    }
  }

  @Override
  public PreparedStatement prepareStatement(String sql) throws SQLException {
    return prepareStatement(sql, Statement.NO_GENERATED_KEYS);
  }

  @Override
  public PreparedStatement prepareStatement(String sql, int type, int concurrency)
      throws SQLException {
    requireReadOnly(concurrency);
    return prepareStatement(sql);
  }

  @Override
  public PreparedStatement prepareStatement(String sql, int type, int concurrency, int holdability)
      throws SQLException {
    return prepareStatement(sql, type, concurrency);
  }

  @Override
  public PreparedStatement prepareStatement(String sql, int generatedKeys) throws SQLException {
    checkOpen();
    return new PatoisPreparedStatement(this, sql, GeneratedKeys.columns(generatedKeys));
  }

  @Override
  public PreparedStatement prepareStatement(String sql, int[] columns) throws SQLException {
    checkOpen();
    return new PatoisPreparedStatement(this, sql, GeneratedKeys.columns(columns, client));
  }

  @Override
  public PreparedStatement prepareStatement(String sql, String[] columns) throws SQLException {
    checkOpen();
    return new PatoisPreparedStatement(this, sql, GeneratedKeys.columns(columns));
  }

  @Override
  public CallableStatement prepareCall(String sql) throws SQLException {
    throw Errors.unsupported("a callable statement");
  }

  @Override
  public CallableStatement prepareCall(String sql, int type, int concurrency) throws SQLException {
    return prepareCall(sql);
  }

  @Override
  public CallableStatement prepareCall(String sql, int type, int concurrency, int holdability)
      throws SQLException {
    return prepareCall(sql);
  }

  @Override
  public String nativeSQL(String sql) throws SQLException {
    checkAnswers();
    try {
      return client.translateEscapes(sql, !engine.session().get(CoreLibrary.STANDARD_STRINGS));
    } catch (RuntimeException | StackOverflowError e) {
      throw error(e, "");
    }
  }

  @Override
  public void close() throws SQLException {
    if (!closed) {
      closed = true;
      engine.session().cancel("the connection being closed");
      try {
        engine.close();
      } catch (SqlError e) {
        throw error(e, "");
      }
    }
  }

  @Override
  public void abort(Executor executor) throws SQLException {
    close();
  }

  @Override
  public boolean isClosed() {
    return closed;
  }

  @Override
  public boolean isValid(int timeout) {
    return !closed;
  }

  @Override
  public DatabaseMetaData getMetaData() throws SQLException {
    checkOpen();
    return new CatalogMetaData(this);
  }

  @Override
  public void setReadOnly(boolean on) throws SQLException {
    checkOpen();
    if (engine.inTransaction() && on != readOnly) {
      throw Errors.of(
          SqlState.ACTIVE_TRANSACTION,
          "cannot change the read-only property in the middle of a transaction");
    }
    becomeReadOnly(on);
  }

  @Override
  public boolean isReadOnly() throws SQLException {
    checkAnswers();
    return readOnly;
  }

  @Override
  public void setTransactionIsolation(int level) throws SQLException {
    checkOpen();
    if (!isIsolationLevel(level)) {
      throw Errors.unsupported("the isolation level " + level);
    } else if (engine.inTransaction() && level != getTransactionIsolation()) {
      throw Errors.of(
          SqlState.ACTIVE_TRANSACTION,
          "cannot change the isolation level in the middle of a transaction");
    }
    isolation = level;
    if (!hasOneLevel() && !engine.inTransaction()) {
      control(Command.Step.SET_DEFAULT_MODE, new TransactionMode(LEVELS.get(level), null, null));
    }
  }

  @Override
  public int getTransactionIsolation() throws SQLException {
    checkAnswers();
    return hasOneLevel() ? isolation : requireNonNull(LEVELS.inverse().get(engine.isolation()));
  }

  /** JDBC asks a driver that cannot change its catalog or schema to ignore these two. */
  @Override
  public void setCatalog(String catalog) throws SQLException {
    checkOpen();
  }

  @Override
  public void setSchema(@Nullable String schema) throws SQLException {
    checkOpen();
    String current = getSchema();
    if (schema != null && current != null && !schema.equals(current)) {
      warn(
          new SQLWarning(
              "setSchema is ignored: the schema stays " + current,
              SqlState.FEATURE_NOT_SUPPORTED.code()));
    }
  }

  @Override
  public @Nullable String getCatalog() throws SQLException {
    checkOpen();
    return catalog();
  }

  @Nullable String catalog() {
    return client.hasSchemas() ? engine.session().database() : null;
  }

  @Override
  public @Nullable String getSchema() throws SQLException {
    checkAnswers();
    return client.searchPath(engine.session()).stream().findFirst().orElse(null);
  }

  @Override
  public @Nullable SQLWarning getWarnings() throws SQLException {
    checkAnswers();
    return warnings;
  }

  @Override
  public void clearWarnings() throws SQLException {
    checkAnswers();
    warnings = null;
  }

  @Override
  public Map<String, Class<?>> getTypeMap() throws SQLException {
    checkAnswers();
    return new HashMap<>();
  }

  @Override
  public void setTypeMap(Map<String, Class<?>> map) throws SQLException {
    throw Errors.unsupported("a type map");
  }

  /** Results outlive their transaction, which serves either wish. */
  @Override
  public void setHoldability(int holdability) throws SQLException {
    checkOpen();
  }

  @Override
  public int getHoldability() throws SQLException {
    checkOpen();
    return ResultSet.HOLD_CURSORS_OVER_COMMIT;
  }

  @Override
  public void setClientInfo(@Nullable String name, @Nullable String value)
      throws SQLClientInfoException {
    clientInfo.set(name, value);
  }

  @Override
  public void setClientInfo(@Nullable Properties properties) throws SQLClientInfoException {
    clientInfo.replace(properties);
  }

  @Override
  public @Nullable String getClientInfo(@Nullable String name) throws SQLException {
    checkAnswers();
    return name == null ? null : clientInfo.all().getProperty(name);
  }

  @Override
  public Properties getClientInfo() throws SQLException {
    checkAnswers();
    return clientInfo.all();
  }

  /** There is no network to wait for. */
  @Override
  public void setNetworkTimeout(Executor executor, int milliseconds) throws SQLException {
    checkOpen();
  }

  @Override
  public int getNetworkTimeout() throws SQLException {
    checkAnswers();
    return 0;
  }

  @Override
  public @Nullable Array createArrayOf(String typeName, Object @Nullable [] elements)
      throws SQLException {
    checkOpen();
    try {
      DataType type = engine.type(typeName);
      return elements == null
          ? null
          : new PatoisArray(
              this,
              options
                  .values()
                  .array(type.isArray() ? type.element() : type, elements, engine.session()));
    } catch (SqlError e) {
      throw error(e, "");
    }
  }

  @Override
  public Struct createStruct(String typeName, Object[] attributes) throws SQLException {
    throw Errors.unsupported("a struct");
  }

  @Override
  public Clob createClob() throws SQLException {
    throw Errors.unsupported("a CLOB");
  }

  @Override
  public Blob createBlob() throws SQLException {
    throw Errors.unsupported("a BLOB");
  }

  @Override
  public NClob createNClob() throws SQLException {
    throw Errors.unsupported("an NCLOB");
  }

  @Override
  public SQLXML createSQLXML() throws SQLException {
    throw Errors.unsupported("XML");
  }
}
