package org.patois.postgresql.client;

import org.jspecify.annotations.Nullable;
import org.patois.client.JavaValues;
import org.patois.error.SqlState;

/** Reads pgjdbc's PGobject and its subclasses by reflection, so that pgjdbc need not be present. */
final class PgObjects {
  private static final ClassValue<Boolean> IS_PG_OBJECT =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> kind) {
          return base(kind) != null;
        }
      };

  private PgObjects() {}

  private static @Nullable Class<?> base(@Nullable Class<?> kind) {
    return kind == null || kind.getName().equals("org.postgresql.util.PGobject")
        ? kind
        : base(kind.getSuperclass());
  }

  /** Null for any other object. */
  static JavaValues.@Nullable TypedText read(Object object) {
    Class<?> base = IS_PG_OBJECT.get(object.getClass()) ? base(object.getClass()) : null;
    if (base == null) {
      return null;
    }
    try {
      if (base.getMethod("getType").invoke(object) instanceof String type) {
        return new JavaValues.TypedText(type, (String) base.getMethod("getValue").invoke(object));
      }
      throw SqlState.RESTRICTED_DATA_TYPE.error("the PGobject has no type");
    } catch (ReflectiveOperationException e) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "cannot read the PGobject: %s", e.getCause() == null ? e : e.getCause());
    }
  }
}
