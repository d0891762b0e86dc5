package org.patois.client;

import com.google.common.primitives.Primitives;
import java.lang.reflect.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Map;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.session.Session;
import org.patois.type.ArrayValue;
import org.patois.type.DataType;

/** An array as JDBC presents it. Its positions count from 1, whatever its lower bound. */
public class ArrayObject implements java.sql.Array {
  public final ArrayValue value;
  public final DataType type;
  private final Session session;
  private final Elements elements;

  /** How a driver gives the elements of an array. */
  public interface Elements {
    /** The class of the elements that {@code getArray} gives. */
    Class<?> javaClass(DataType element);

    Object read(Object value, DataType element, Class<?> wanted, Session session);
  }

  public ArrayObject(ArrayValue value, DataType type, Session session, Elements elements) {
    this.elements = elements;
    this.value = value;
    this.type = type;
    this.session = session;
  }

  protected ArrayObject(ArrayObject other) {
    this(other.value, other.type, other.session, other.elements);
  }

  @Override
  public String getBaseTypeName() {
    return type.element().name();
  }

  @Override
  public int getBaseType() {
    return type.element().codec().jdbcType();
  }

  /** The length of the first dimension. */
  protected final int length() {
    return value.dimensions() == 0 ? 0 : value.length(0);
  }

  /** The elements as a Java array of a class, which must have as many dimensions. */
  public final Object as(Class<?> wanted) {
    return fill(wanted, 0, 0, length());
  }

  private Object fill(Class<?> kind, int dimension, int offset, int length) {
    Class<?> component = kind.getComponentType();
    boolean last = dimension >= value.dimensions() - 1;
    if (component == null) {
      throw JavaValues.cannotRead(type, kind);
    }
    Object result = Array.newInstance(component, length);
    int stride = stride(dimension);
    for (int i = 0; i < length; i++) {
      Object item =
          last
              ? value.get(offset + i)
              : fill(component, dimension + 1, offset + i * stride, value.length(dimension + 1));
      if (item == null && component.isPrimitive()) {
        throw SqlState.NULL_VALUE_NOT_ALLOWED.error("an array of %s cannot hold NULL", component);
      }
      Array.set(
          result,
          i,
          last && item != null
              ? elements.read(item, type.element(), Primitives.wrap(component), session)
              : item);
    }
    return result;
  }

  /** The number of elements in one item of a dimension. */
  protected final int stride(int dimension) {
    int stride = 1;
    for (int i = dimension + 1; i < value.dimensions(); i++) {
      stride *= value.length(i);
    }
    return stride;
  }

  /** The length of a slice, in which a count of 0 means the rest. */
  protected final int checkSlice(long index, int count) throws SQLException {
    long length = count == 0 ? length() - index + 1 : count;
    if (index < 1 || length < 0 || index - 1 + length > length()) {
      throw new SQLException(
          "the array index is out of range: " + index + "; the array has " + length(),
          SqlState.DATA_EXCEPTION.code());
    }
    return (int) length;
  }

  @Override
  public Object getArray(long index, int count) throws SQLException {
    Class<?> kind = elements.javaClass(type.element());
    for (int i = 0; i < Math.max(1, value.dimensions()); i++) {
      kind = kind.arrayType();
    }
    try {
      return fill(kind, 0, (int) (index - 1) * stride(0), checkSlice(index, count));
    } catch (SqlError e) {
      throw new SQLException(e.getMessage(), e.state(), e);
    }
  }

  @Override
  public Object getArray() throws SQLException {
    return getArray(1, 0);
  }

  @Override
  public Object getArray(Map<String, Class<?>> types) throws SQLException {
    return getArray(1, 0, types);
  }

  @Override
  public Object getArray(long index, int count, Map<String, Class<?>> types) throws SQLException {
    refuseTypeMap(types);
    return getArray(index, count);
  }

  @Override
  public ResultSet getResultSet(long index, int count) throws SQLException {
    throw unsupported("a result set without a connection");
  }

  @Override
  public ResultSet getResultSet() throws SQLException {
    return getResultSet(1, 0);
  }

  @Override
  public ResultSet getResultSet(Map<String, Class<?>> types) throws SQLException {
    return getResultSet(1, 0, types);
  }

  @Override
  public ResultSet getResultSet(long index, int count, Map<String, Class<?>> types)
      throws SQLException {
    refuseTypeMap(types);
    return getResultSet(index, count);
  }

  private static void refuseTypeMap(Map<String, Class<?>> types) throws SQLException {
    if (!types.isEmpty()) {
      throw unsupported("a type map");
    }
  }

  private static SQLException unsupported(String what) {
    SqlError error = SqlError.unsupported(what);
    return new SQLFeatureNotSupportedException(error.getMessage(), error.state());
  }

  @Override
  public void free() {}

  @Override
  public String toString() {
    return type.format(value, session);
  }
}
