package org.patois.client;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.error.SqlError;
import org.patois.function.Library;
import org.patois.profile.Profile;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.type.DataType;

/** The habits of an engine's own JDBC driver, which ours follows. */
public interface Client {
  /** The part of a family that gives its driver's habits. */
  interface Provider {
    Client client(Profile profile, Library library);
  }

  /** The conversions of a connection whose keys do not change them. */
  JavaValues values();

  /** The driver's keys, which write what they ask for into the options. */
  DriverKeys keys(ConnectionOptions options);

  /** The names of client info that stand for a setting. */
  Map<String, Setting<?>> clientInfoSettings();

  /** The schemas in which a session looks for tables; empty where the engine has no such path. */
  List<String> searchPath(Session session);

  /** Whether a closed connection, statement or result set still tells its options and warnings. */
  boolean answersWhenClosed();

  /** The count in a batch of a statement that gave a result set; empty if that fails the batch. */
  OptionalLong batchCountOfQuery(boolean hasRows, Session session);

  /**
   * The product name by which frameworks choose their SQL. In lower case it is the URL's scheme.
   */
  String product();

  /** The version of the server, as the driver reports it. */
  String version();

  /** Whether metadata has catalogs and schemas. */
  boolean hasSchemas();

  /** Whether ALTER TABLE adds and drops columns. */
  boolean altersTables();

  /** Whether there is SELECT ... FOR UPDATE. */
  boolean locksRows();

  /** Whether generated keys are the rows of RETURNING, rather than the last rowid. */
  boolean returnsRowsAsKeys();

  /** Whether the count of a script is the sum of its statements', rather than the first's. */
  boolean sumsCounts();

  /** A statement with its JDBC escapes translated, if the driver has them. */
  String translateEscapes(String sql, boolean backslashEscapes);

  /** The names that a {@code {fn ...}} escape may call, of one of JDBC's four groups. */
  List<String> escapeFunctions(EscapeGroup group);

  /** The vendor's code for an error. */
  int errorCode(SqlError error);

  /** Describes a result column or parameter; the value is that in the current row. */
  TypeFacts describe(DataType type, @Nullable Origin origin, @Nullable Object value);

  /** Describes a table's column as {@code getColumns} does. */
  TypeFacts describe(Column column);

  /** Describes the types that a column may be declared with. */
  List<TypeFacts> types();

  /** A code of {@link ResultSetMetaData#isNullable}. */
  int nullability(@Nullable Origin origin);

  boolean isAutoIncrement(Origin origin);

  /** The TABLE_TYPE of a temporary table or view. */
  String temporary(String kind);

  /** JDBC's groups of scalar functions. */
  enum EscapeGroup {
    NUMERIC,
    STRING,
    SYSTEM,
    TIME
  }
}
