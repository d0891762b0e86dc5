package org.patois.batch;

import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;
import org.patois.storage.Layout;
import org.patois.storage.Vector;
import org.patois.type.ScaledDecimal;

/** Where generated code writes one column. It says which layout the values have. */
public final class Output {
  private Layout layout = Layout.EMPTY;
  private Object values = new Object[0];
  private boolean[] nulls = {};
  private boolean nullable;
  private @Nullable ScaledDecimal decimal;

  /** Takes, for decimals, a value of their class and scale. */
  public Object values(Layout wanted, int count, @Nullable Object like) {
    if (layout != wanted || Array.getLength(values) < count) {
      layout = wanted;
      values = Array.newInstance(wanted.element(), Scratch.roomFor(count));
    }
    decimal = (ScaledDecimal) like;
    nullable = false;
    return values;
  }

  /** To be asked for after the values. */
  public boolean[] nulls(int count) {
    if (nulls.length < count) {
      nulls = new boolean[Scratch.roomFor(count)];
    }
    nullable = true;
    return nulls;
  }

  public Column column() {
    return Column.of(Vector.of(layout, values, nullable ? nulls : null, decimal));
  }
}
