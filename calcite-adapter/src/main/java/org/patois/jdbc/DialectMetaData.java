package org.patois.jdbc;

import com.google.common.base.Splitter;
import java.sql.Connection;
import java.sql.RowIdLifetime;
import java.sql.SQLException;
import org.patois.client.Client;
import org.patois.parse.DialectParser;
import org.patois.parse.ParseOptions;
import org.patois.profile.Profile;
import org.patois.profile.Switch;
import org.patois.session.Limits;

/** The answers of database metadata that describe a profile's language and our limits. */
abstract class DialectMetaData extends FixedMetaData {
  final PatoisConnection connection;
  final Client client;
  final Profile profile;

  DialectMetaData(PatoisConnection connection) {
    this.connection = connection;
    this.client = connection.client;
    this.profile = connection.engine.dialect().profile();
  }

  private int versionPart(int index) {
    return Integer.parseInt(Splitter.on('.').splitToList(client.version()).get(index));
  }

  @Override
  public boolean isReadOnly() throws SQLException {
    return connection.isReadOnly();
  }

  @Override
  public boolean nullsAreSortedHigh() {
    return !nullsAreSortedLow();
  }

  @Override
  public boolean nullsAreSortedLow() {
    return profile.has(Switch.NULLS_FIRST);
  }

  @Override
  public int getDriverMajorVersion() {
    return Driver.MAJOR_VERSION;
  }

  @Override
  public int getDriverMinorVersion() {
    return Driver.MINOR_VERSION;
  }

  @Override
  public boolean supportsMixedCaseIdentifiers() {
    return !profile.has(Switch.FOLD_NAMES) && !profile.has(Switch.IGNORE_NAME_CASE);
  }

  @Override
  public boolean storesLowerCaseIdentifiers() {
    return profile.has(Switch.FOLD_NAMES);
  }

  @Override
  public boolean storesMixedCaseIdentifiers() {
    return !profile.has(Switch.FOLD_NAMES);
  }

  @Override
  public boolean supportsMixedCaseQuotedIdentifiers() {
    return !profile.has(Switch.IGNORE_NAME_CASE);
  }

  @Override
  public boolean storesMixedCaseQuotedIdentifiers() {
    return profile.has(Switch.IGNORE_NAME_CASE);
  }

  @Override
  public boolean supportsSchemasInDataManipulation() {
    return client.hasSchemas();
  }

  @Override
  public boolean supportsSchemasInTableDefinitions() {
    return client.hasSchemas();
  }

  @Override
  public boolean supportsSchemasInIndexDefinitions() {
    return client.hasSchemas();
  }

  @Override
  public boolean supportsSubqueriesInQuantifieds() {
    return client.hasSchemas();
  }

  @Override
  public int getMaxBinaryLiteralLength() {
    return 0;
  }

  @Override
  public int getMaxCharLiteralLength() {
    return 0;
  }

  @Override
  public int getMaxColumnNameLength() {
    return Math.max(0, profile.maxNameBytes());
  }

  @Override
  public int getMaxColumnsInGroupBy() {
    return 0;
  }

  @Override
  public int getMaxColumnsInIndex() {
    return 0;
  }

  @Override
  public int getMaxColumnsInOrderBy() {
    return 0;
  }

  @Override
  public int getMaxColumnsInSelect() {
    return 0;
  }

  @Override
  public int getMaxColumnsInTable() {
    return 0;
  }

  @Override
  public int getMaxConnections() {
    return 0;
  }

  @Override
  public int getMaxCursorNameLength() {
    return 0;
  }

  @Override
  public int getMaxIndexLength() {
    return 0;
  }

  @Override
  public int getMaxSchemaNameLength() {
    return 0;
  }

  @Override
  public int getMaxProcedureNameLength() {
    return Math.max(0, profile.maxNameBytes());
  }

  @Override
  public int getMaxCatalogNameLength() {
    return 0;
  }

  @Override
  public int getMaxRowSize() {
    return 0;
  }

  @Override
  public int getMaxStatementLength() {
    return Limits.STATEMENT_SIZE;
  }

  @Override
  public int getMaxStatements() {
    return 0;
  }

  @Override
  public int getMaxTableNameLength() {
    return Math.max(0, profile.maxNameBytes());
  }

  @Override
  public int getMaxTablesInSelect() {
    return 0;
  }

  @Override
  public int getMaxUserNameLength() {
    return 0;
  }

  @Override
  public int getDefaultTransactionIsolation() {
    return connection.defaultIsolation();
  }

  @Override
  public int getResultSetHoldability() throws SQLException {
    return connection.getHoldability();
  }

  @Override
  public int getDatabaseMajorVersion() {
    return versionPart(0);
  }

  @Override
  public int getDatabaseMinorVersion() {
    return versionPart(1);
  }

  @Override
  public int getJDBCMajorVersion() {
    return 4;
  }

  @Override
  public int getJDBCMinorVersion() {
    return 2;
  }

  @Override
  public int getSQLStateType() {
    return sqlStateSQL;
  }

  @Override
  public String getURL() {
    return connection.url.naming(client.product());
  }

  @Override
  public String getUserName() {
    return "";
  }

  @Override
  public String getDatabaseProductName() {
    return client.product();
  }

  @Override
  public String getDatabaseProductVersion() {
    return client.version();
  }

  @Override
  public String getDriverName() {
    return "Patois";
  }

  @Override
  public String getDriverVersion() {
    return getDriverMajorVersion() + "." + getDriverMinorVersion();
  }

  @Override
  public String getIdentifierQuoteString() {
    return "\"";
  }

  @Override
  public String getSQLKeywords() {
    return new DialectParser("", profile, ParseOptions.of(profile)).getMetadata().getJdbcKeywords();
  }

  @Override
  public String getSearchStringEscape() {
    return "\\";
  }

  @Override
  public String getExtraNameCharacters() {
    return "";
  }

  @Override
  public String getSchemaTerm() {
    return "schema";
  }

  @Override
  public String getProcedureTerm() {
    return "function";
  }

  @Override
  public String getCatalogTerm() {
    return "database";
  }

  @Override
  public String getCatalogSeparator() {
    return ".";
  }

  @Override
  public String getNumericFunctions() {
    return String.join(",", client.escapeFunctions(Client.EscapeGroup.NUMERIC));
  }

  @Override
  public String getStringFunctions() {
    return String.join(",", client.escapeFunctions(Client.EscapeGroup.STRING));
  }

  @Override
  public String getSystemFunctions() {
    return String.join(",", client.escapeFunctions(Client.EscapeGroup.SYSTEM));
  }

  @Override
  public String getTimeDateFunctions() {
    return String.join(",", client.escapeFunctions(Client.EscapeGroup.TIME));
  }

  @Override
  public Connection getConnection() {
    return connection;
  }

  @Override
  public RowIdLifetime getRowIdLifetime() {
    return RowIdLifetime.ROWID_UNSUPPORTED;
  }

  @Override
  public boolean supportsAlterTableWithAddColumn() {
    return client.altersTables();
  }

  @Override
  public boolean supportsAlterTableWithDropColumn() {
    return client.altersTables();
  }

  @Override
  public boolean supportsSelectForUpdate() {
    return client.locksRows();
  }
}
