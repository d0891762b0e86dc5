package org.patois.postgresql.array;

import org.patois.function.Library;

/** The chapter on array functions and operators. */
public final class ArrayFamily {
  private ArrayFamily() {}

  public static void register(Library.Builder builder) {
    builder.declareBeside(ArrayFamily.class, "ArrayShapes", "ArrayConstruction", "ArraySearch");
  }
}
