package org.patois.postgresql.interop;

import com.google.common.base.CharMatcher;
import java.util.List;
import java.util.Set;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.function.Routine;
import org.patois.function.SqlCast;
import org.patois.interop.ForeignType;
import org.patois.interop.NeutralValues;
import org.patois.interop.SourceEngine;
import org.patois.interop.Speller;
import org.patois.plan.Operation;
import org.patois.type.Category;
import org.patois.type.Collation;
import org.patois.type.DataType;

/** Writes calls for a server whose default collation orders text by code point, as ours does. */
final class PostgresSpeller implements Speller {
  private static final CharMatcher OPERATOR = CharMatcher.anyOf("+-*/<>=~!@#%^&|");
  private static final Set<Category> UNNAMED =
      Set.of(Category.COMPOSITE, Category.ENUM, Category.PSEUDO, Category.UNKNOWN);

  @Override
  public @Nullable String call(Operation.Invoke call, List<String> arguments) {
    if (!isPlain(call)) {
      return null;
    }
    String name = call.routine().name();
    DataType result = call.site().resultType();
    if (name.equals("$convert") || call.routine().method().isAnnotationPresent(SqlCast.class)) {
      boolean casts = name.equals("$convert") || name.equals(result.name());
      return casts && arguments.size() == 1 && result.modifiers().isEmpty()
          ? typed(arguments.get(0), result)
          : null;
    } else if (OPERATOR.matchesAllOf(name)) {
      String left = arguments.size() == 1 ? "" : arguments.get(0);
      return "(" + left + " " + name + " " + Util.last(arguments) + ")";
    }
    String list = String.join(", ", arguments);
    return switch (name) {
      case "$starts_with" -> "pg_catalog.starts_with(" + list + ")";
      case "$contains" -> "(pg_catalog.strpos(" + list + ") > 0)";
      case "$ends_with" ->
          "pg_catalog.starts_with(pg_catalog.reverse(%s), pg_catalog.reverse(%s))"
              .formatted(arguments.get(0), arguments.get(1));
      default -> name.startsWith("$") ? null : builtIn(name) + "(" + list + ")";
    };
  }

  @Override
  public @Nullable String aggregate(Operation.Invoke call) {
    Routine routine = call.routine();
    return isPlain(call) && !routine.name().startsWith("$") && routine.signature().directCount() < 0
        ? builtIn(routine.name())
        : null;
  }

  private static boolean isPlain(Operation.Invoke call) {
    return call.routine().builtIn()
        && !call.spread()
        && call.site().collation().equals(Collation.DEFAULT);
  }

  /** In quotes, a name has none of the grammar's defaults, such as the length 1 of a bit. */
  private static String builtIn(String name) {
    return "pg_catalog." + SourceEngine.quote(name);
  }

  @Override
  public @Nullable String constant(@Nullable Object value, DataType type) {
    if (value == null) {
      return typed("NULL", type);
    }
    String text = type.format(value, NeutralValues.DEFAULT_SETTINGS);
    // This form means the same under either value of standard_conforming_strings.
    return typed("E'" + text.replace("\\", "\\\\").replace("'", "''") + "'", type);
  }

  @Override
  public @Nullable String typed(String value, DataType type) {
    DataType element = type.isArray() ? type.element() : type;
    return UNNAMED.contains(element.category()) || ForeignType.isForeign(element)
        ? null
        : "CAST(" + value + " AS " + builtIn(type.base().name()) + ")";
  }

  @Override
  public @Nullable String nullSafeKey(String value, DataType type) {
    // Within an array, a NULL array would equal an empty one.
    return type.isArray() ? null : "ARRAY[" + value + "]";
  }
}
