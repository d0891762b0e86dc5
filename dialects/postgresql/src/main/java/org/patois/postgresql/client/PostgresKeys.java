package org.patois.postgresql.client;

import com.google.common.base.Ascii;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.Iterator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.patois.client.Client;
import org.patois.client.ConnectionOptions;
import org.patois.client.ConnectionOptions.ReadOnlyScope;
import org.patois.client.DriverKeys;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.postgresql.system.SearchPath;
import org.patois.session.Setting;

/** The connection parameters of pgjdbc. */
final class PostgresKeys extends DriverKeys {
  private static final String TRANSPORT =
      """
      PGHOST PGPORT host port cancelSignalTimeout connectExecutor connectExecutorArg connectTimeout
      hostRecheckSeconds loadBalanceHosts localSocketAddress loginTimeout maxSendBufferSize
      protocolVersion receiveBufferSize sendBufferSize socketFactory socketFactoryArg socketTimeout
      tcpKeepAlive tcpNoDelay allowEncodingChanges assumeMinServerVersion groupStartupParameters
      binaryTransfer binaryTransferDisable binaryTransferEnable preferQueryMode
      """;
  private static final String SECURITY =
      """
      user password authenticationPluginClassName channelBinding requireAuth scramMaxIterations
      gssEncMode gsslib gssResponseTimeout gssUseDefaultCreds jaasApplicationName jaasLogin
      kerberosServerName sspiServiceClass useSpnego pemKeyAlgorithm ssl sslcert sslfactory
      sslfactoryarg sslhostnameverifier sslkey sslmode sslNegotiation sslpassword
      sslpasswordcallback sslResponseTimeout sslrootcert
      """;
  private static final String TUNING =
      """
      adaptiveFetch adaptiveFetchMaximum adaptiveFetchMinimum classLoaderStrategy cleanupSavepoints
      databaseMetadataCacheFields databaseMetadataCacheFieldsMiB disableColumnSanitiser
      flushCacheOnDdl loggerFile loggerLevel logServerErrorDetail logUnclosedConnections
      maxResultBuffer preparedStatementCacheQueries preparedStatementCacheSizeMiB prepareThreshold
      reWriteBatchedInserts reWriteBatchedInsertsSize
      """;

  /** About procedures, privileges and XML, of which there are none. */
  private static final String WITHOUT_SUBJECT =
      "escapeSyntaxCallMode hideUnprivilegedObjects xmlFactoryFactory";

  /** A word of {@code options}, in which a backslash protects a blank. */
  private static final Pattern WORD = Pattern.compile("(?:\\\\.|\\S)++", Pattern.DOTALL);

  private final ConnectionOptions options;

  PostgresKeys(ConnectionOptions options, Client client, PostgresValues values) {
    this.options = options;
    // This is first because the keys for single settings override it.
    honour("options", this::setAll);
    honour("currentSchema", this::setSearchPath);
    honour(
        PostgresClient.APPLICATION_NAME,
        name -> {
          Setting<?> setting = client.clientInfoSettings().get(PostgresClient.APPLICATION_NAME);
          if (setting != null) {
            options.session.set(setting, name);
          }
          options.clientInfo.setProperty(PostgresClient.APPLICATION_NAME, name);
        });
    honour(
        "stringtype",
        type ->
            options.setValues(
                oneOf(type, "varchar", "unspecified").equals("varchar")
                    ? values
                    : values.withUntypedStrings()));
    honour("readOnly", value -> options.setReadOnly(Boolean.parseBoolean(value)));
    honour(
        "readOnlyMode",
        mode ->
            options.setReadOnlyScope(
                switch (oneOf(mode, "ignore", "transaction", "always")) {
                  case "ignore" -> ReadOnlyScope.NOWHERE;
                  case "always" -> ReadOnlyScope.EVERYWHERE;
                  default -> ReadOnlyScope.TRANSACTIONS;
                }));
    honour("queryTimeout", seconds -> options.setQueryTimeoutSeconds(count(seconds)));
    honour("defaultRowFetchSize", rows -> options.setFetchSize(count(rows)));

    accept(TRANSPORT + SECURITY + TUNING + WITHOUT_SUBJECT);
    // "conservative" only retries a statement whose cached plan is stale, which cannot happen here.
    acceptIf("autosave", value -> value.matches("(?i)never|conservative"));
    acceptIf("convertBooleanToNumeric", value -> !Boolean.parseBoolean(value));
    acceptIf("quoteReturningIdentifiers", Boolean::parseBoolean);
    acceptIf("replication", value -> value.matches("(?i)false|off|no|0"));
    acceptIf("targetServerType", value -> value.matches("any|primary|master|prefer\\w+"));
    acceptIf("unknownLength", String.valueOf(Integer.MAX_VALUE)::equals);
    // These would choose another database than the URL names.
    acceptIf("PGDBNAME dbname service", value -> false);
  }

  /** Reads the server's command line: {@code -c name=value} or {@code --name=value}. */
  private void setAll(String line) {
    Iterator<String> words =
        WORD.matcher(line)
            .results()
            .map(MatchResult::group)
            .map(word -> word.replaceAll("(?s)\\\\(.)", "$1"))
            .iterator();
    while (words.hasNext()) {
      String word = words.next();
      if (!word.startsWith("-c") && !word.startsWith("--")) {
        throw SqlError.unsupported("the server's option " + word);
      }
      String assignment = word.equals("-c") && words.hasNext() ? words.next() : word.substring(2);
      int equals = assignment.indexOf('=');
      if (equals < 0) {
        throw SqlState.SYNTAX_ERROR.error("-c %s requires a value", assignment);
      }
      set(assignment.substring(0, equals).replace('-', '_'), assignment.substring(equals + 1));
    }
  }

  private void set(String name, String value) {
    if (Ascii.equalsIgnoreCase(name, SearchPath.SETTING.name())) {
      setSearchPath(value);
      return;
    }
    options.set(name, value);
    if (Ascii.equalsIgnoreCase(name, "DateStyle")) {
      // pgjdbc asks for ISO output afterwards, which leaves only the order of day and month.
      options.set(name, "ISO");
    }
  }

  private void setSearchPath(String text) {
    List<String> schemas =
        SearchPath.names(text).stream()
            .filter(name -> name.equals(SearchPath.PUBLIC) || options.modelHasSchema.test(name))
            .toList();
    if (schemas.isEmpty()) {
      throw SqlError.unsupported("a search path with neither public nor a schema of the model");
    }
    options.session.assign(SearchPath.SETTING, new SearchPath(text, schemas));
  }

  @Override
  public String nameInUrl(String written) {
    return written;
  }

  @Override
  public String valueInUrl(String written) {
    return URLDecoder.decode(written, StandardCharsets.UTF_8);
  }

  @Override
  public boolean urlOverridesProperties() {
    return true;
  }

  /** Java's GMT+02:00 is east of Greenwich, and PostgreSQL's is west. */
  @Override
  public String zoneName(ZoneId zone) {
    String offset = zone.getId().replaceFirst("^(GMT|UTC?)", "");
    if (offset.startsWith("+") || offset.startsWith("-")) {
      return (offset.startsWith("+") ? "GMT-" : "GMT+") + offset.substring(1);
    }
    return zone.getId();
  }
}
