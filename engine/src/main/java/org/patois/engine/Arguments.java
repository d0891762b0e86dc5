package org.patois.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;
import org.patois.type.DataType;

/** The values of a statement's parameters, with their types: UNKNOWN for text of any type. */
@SuppressWarnings("ArrayRecordComponent")
public record Arguments(List<DataType> types, @Nullable Object[] values) {
  public static final Arguments NONE = new Arguments(List.of(), new Object[0]);

  /** A value that is still its type's input text, so that bad text fails the statement. */
  public record Unread(String text) {}

  /** Replaces each {@link Unread} by its value. */
  void read(Session session) {
    for (int i = 0; i < values.length; i++) {
      if (values[i] instanceof Unread unread) {
        values[i] = types.get(i).parse(unread.text, session);
      }
    }
  }
}
