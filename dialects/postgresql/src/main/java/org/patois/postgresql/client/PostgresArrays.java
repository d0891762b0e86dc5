package org.patois.postgresql.client;

import java.sql.Types;
import org.patois.client.ArrayObject;
import org.patois.session.Session;
import org.patois.type.DataType;

/** The elements of arrays as pgjdbc gives them. */
enum PostgresArrays implements ArrayObject.Elements {
  ELEMENTS;

  /** A smallint is an Integer by itself, and a Short in an array. */
  @Override
  public Class<?> javaClass(DataType element) {
    return element.codec().jdbcType() == Types.SMALLINT
        ? Short.class
        : PostgresClient.javaClass(element);
  }

  @Override
  public Object read(Object value, DataType element, Class<?> wanted, Session session) {
    return PostgresGetters.read(value, element, wanted, null, session);
  }
}
