package org.patois.postgresql;

import org.patois.function.Library;
import org.patois.postgresql.aggregate.AggregateFamily;
import org.patois.postgresql.array.ArrayFamily;
import org.patois.postgresql.binary.BinaryFamily;
import org.patois.postgresql.bool.BooleanFamily;
import org.patois.postgresql.datetime.DateTimeFamily;
import org.patois.postgresql.enums.EnumFamily;
import org.patois.postgresql.json.JsonFamily;
import org.patois.postgresql.number.NumberFamily;
import org.patois.postgresql.pattern.PatternFamily;
import org.patois.postgresql.picture.PictureFamily;
import org.patois.postgresql.system.SystemFamily;
import org.patois.postgresql.system.TransactionFamily;
import org.patois.postgresql.text.TextFamily;

/** PostgreSQL's types, settings, functions, operators and casts. */
public final class PostgresLibrary {
  private PostgresLibrary() {}

  public static Library get() {
    return Holder.LIBRARY;
  }

  private static Library build() {
    Library.Builder builder = Library.builder();
    BooleanFamily.register(builder);
    NumberFamily.register(builder);
    TextFamily.register(builder);
    BinaryFamily.register(builder);
    PatternFamily.register(builder);
    AggregateFamily.register(builder);
    ArrayFamily.register(builder);
    EnumFamily.register(builder);
    DateTimeFamily.register(builder);
    JsonFamily.register(builder);
    PictureFamily.register(builder);
    SystemFamily.register(builder);
    TransactionFamily.register(builder);
    return builder.build();
  }

  private static final class Holder {
    static final Library LIBRARY = build();
  }
}
