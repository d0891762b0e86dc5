package org.patois.jdbc;

import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import org.patois.engine.Engine;
import org.patois.error.SqlError;
import org.patois.error.SqlState;

/** Turns the engine's errors into JDBC's. */
final class Errors {
  private Errors() {}

  static SQLException of(SqlState state, String message) {
    return of(new SqlError(state, message), "");
  }

  static SQLException of(Throwable cause, String text) {
    return of(Engine.translate(cause), text, 0);
  }

  static SQLException of(SqlError error, String text, int vendorCode) {
    int lineStart = 0;
    for (int line = 1; line < error.line(); line++) {
      lineStart = text.indexOf('\n', lineStart) + 1;
    }
    return new PatoisException(
        error, error.line() == 0 || text.isEmpty() ? 0 : lineStart + error.column(), vendorCode);
  }

  static SQLFeatureNotSupportedException unsupported(String what) {
    SqlError error = SqlError.unsupported(what);
    return new SQLFeatureNotSupportedException(error.getMessage(), error.state());
  }
}
