package org.patois.jdbc;

import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.util.List;
import org.patois.client.TypeFacts;
import org.patois.error.SqlState;

/** The parameters of a prepared statement. */
final class ParameterTypes extends JdbcWrapper implements ParameterMetaData {
  private final List<TypeFacts> parameters;

  ParameterTypes(List<TypeFacts> parameters) {
    this.parameters = parameters;
  }

  private TypeFacts parameter(int index) throws SQLException {
    if (index < 1 || index > parameters.size()) {
      throw Errors.of(
          SqlState.INVALID_PARAMETER_VALUE,
          "parameter " + index + " is out of range; the statement has " + parameters.size());
    }
    return parameters.get(index - 1);
  }

  @Override
  public int getParameterCount() {
    return parameters.size();
  }

  @Override
  public int getParameterType(int index) throws SQLException {
    return parameter(index).jdbcType();
  }

  @Override
  public String getParameterTypeName(int index) throws SQLException {
    return parameter(index).name();
  }

  @Override
  public String getParameterClassName(int index) throws SQLException {
    return parameter(index).javaClass().getName();
  }

  @Override
  public boolean isSigned(int index) throws SQLException {
    return parameter(index).signed();
  }

  /** A parameter has no modifiers. */
  @Override
  public int getPrecision(int index) throws SQLException {
    parameter(index);
    return 0;
  }

  @Override
  public int getScale(int index) throws SQLException {
    return getPrecision(index);
  }

  @Override
  public int isNullable(int index) throws SQLException {
    parameter(index);
    return parameterNullableUnknown;
  }

  @Override
  public int getParameterMode(int index) throws SQLException {
    parameter(index);
    return parameterModeIn;
  }
}
