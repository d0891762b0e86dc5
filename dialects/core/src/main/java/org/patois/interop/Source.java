package org.patois.interop;

import com.google.common.base.Strings;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.profile.Family;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/** A database whose SQL we write ourselves, as one dialect sees it. */
public final class Source {
  final DataSource dataSource;
  final SourceEngine engine;

  private Source(DataSource dataSource, SourceEngine engine) {
    this.dataSource = dataSource;
    this.engine = engine;
  }

  /** Null unless an installed family knows the database, and it stores UTF-8. */
  public static @Nullable Source of(Dialect dialect, Session session, DataSource dataSource) {
    try (Connection connection = Waits.interruptible(session, dataSource::getConnection)) {
      String product = connection.getMetaData().getDatabaseProductName();
      SourceEngine engine =
          Family.installed().stream()
              .map(family -> Interop.of(family).source(product, dialect))
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(null);
      return engine != null && engine.storesUtf8(connection)
          ? new Source(dataSource, engine)
          : null;
    } catch (SQLException e) {
      throw error(e);
    }
  }

  /** Describes a table as it is now. */
  public SourceTable table(Session session, @Nullable String schema, String name) {
    String sql =
        (Strings.isNullOrEmpty(schema) ? "" : SourceEngine.quote(schema) + ".")
            + SourceEngine.quote(name);
    try (SourceLink link = new SourceLink(this, session)) {
      return new SourceTable(this, name, sql, engine.describe(link, sql));
    }
  }

  /** A source's error, with its SQLSTATE. */
  public static SqlError error(SQLException cause) {
    String message = String.valueOf(cause.getMessage());
    // A driver that gives no SQLSTATE leaves only the message to go by.
    SqlState fallback =
        message.contains("integer overflow")
            ? SqlState.NUMERIC_VALUE_OUT_OF_RANGE
            : SqlState.GENERIC_ERROR;
    SqlError error =
        new SqlError(Objects.requireNonNullElse(cause.getSQLState(), fallback.code()), message);
    error.addSuppressed(cause);
    return error;
  }
}
