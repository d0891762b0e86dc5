package org.patois.jdbc;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.client.ArrayObject;
import org.patois.type.ArrayValue;
import org.patois.type.Field;

/** An array that has a connection, and so can be read as a result set. */
final class PatoisArray extends ArrayObject {
  private final PatoisConnection connection;

  PatoisArray(PatoisConnection connection, ArrayObject array) {
    super(array);
    this.connection = connection;
  }

  @Override
  public ResultSet getResultSet(long index, int count) throws SQLException {
    boolean nested = value.dimensions() > 1;
    List<@Nullable Object[]> rows = new ArrayList<>();
    int end = (int) index - 1 + checkSlice(index, count);
    for (int i = (int) index - 1; i < end; i++) {
      rows.add(new @Nullable Object[] {i + 1L, nested ? subArray(i) : value.get(i)});
    }
    return PatoisResultSet.of(
        connection,
        List.of(
            new Field("INDEX", connection.client.values().typeOf(0L)),
            new Field("VALUE", nested ? type : type.element())),
        rows);
  }

  private ArrayValue subArray(int offset) {
    return ArrayValue.of(
        value.elements().subList(offset * stride(0), (offset + 1) * stride(0)).toArray(),
        Arrays.copyOfRange(value.lengths(), 1, value.dimensions()),
        Arrays.copyOfRange(value.lowerBounds(), 1, value.dimensions()));
  }
}
