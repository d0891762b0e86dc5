package org.patois.jdbc;

import java.sql.SQLException;
import org.apiguardian.api.API;
import org.patois.error.SqlError;

/** An error of a statement, with the engine's SQLSTATE and the place in the statement's text. */
@API(status = API.Status.STABLE)
public final class PatoisException extends SQLException {
  private static final long serialVersionUID = 1L;

  private final String reason;
  private final int position;

  PatoisException(SqlError error, int position, int vendorCode) {
    super(
        position == 0 ? error.getMessage() : error.getMessage() + "\n  Position: " + position,
        error.state(),
        vendorCode,
        error);
    this.reason = error.getMessage();
    this.position = position;
  }

  /** The message without the position. */
  public String getReason() {
    return reason;
  }

  /** The character of the text at which the error lies, counted from 1; 0 if it has no place. */
  public int getPosition() {
    return position;
  }
}
