package org.patois.jdbc;

import java.sql.SQLException;
import java.sql.Wrapper;
import org.patois.error.SqlState;

/** No object of this driver wraps another. */
abstract class JdbcWrapper implements Wrapper {
  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    if (!isWrapperFor(type)) {
      throw Errors.of(SqlState.INVALID_PARAMETER_VALUE, "not a wrapper for " + type.getName());
    }
    return type.cast(this);
  }

  @Override
  public boolean isWrapperFor(Class<?> type) {
    return type.isInstance(this);
  }
}
