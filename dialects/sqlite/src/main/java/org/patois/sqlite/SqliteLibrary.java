package org.patois.sqlite;

import org.patois.function.Library;
import org.patois.sqlite.core.Aggregates;
import org.patois.sqlite.core.MathFunctions;
import org.patois.sqlite.core.Operators;
import org.patois.sqlite.core.Percentiles;
import org.patois.sqlite.core.ValueFunctions;
import org.patois.sqlite.json.JsonBuilders;
import org.patois.sqlite.json.JsonEdits;
import org.patois.sqlite.json.JsonQueries;
import org.patois.sqlite.json.JsonWalk;
import org.patois.sqlite.text.Patterns;
import org.patois.sqlite.text.Printf;
import org.patois.sqlite.text.Quoting;
import org.patois.sqlite.text.TextFunctions;
import org.patois.sqlite.time.DateFunctions;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.sqlite.value.Values;

/** SQLite's types, settings, functions, operators and casts. */
public final class SqliteLibrary {
  private SqliteLibrary() {}

  public static Library get() {
    return Holder.LIBRARY;
  }

  private static final class Holder {
    static final Library LIBRARY =
        Library.builder()
            .type(SqliteTypes.VALUE)
            .type(SqliteTypes.INTEGER)
            .type(SqliteTypes.REAL)
            .type(SqliteTypes.TEXT)
            .type(SqliteTypes.BLOB)
            .type(SqliteTypes.BOOL)
            .type(SqliteTypes.JSON)
            .settings(Patterns.CASE_SENSITIVE_LIKE, DateFunctions.TIME_ZONE)
            .settings(StoragePragmas.all())
            .declare(
                Values.class,
                Operators.class,
                MathFunctions.class,
                ValueFunctions.class,
                Aggregates.class,
                Percentiles.class)
            .declare(TextFunctions.class, Quoting.class, Patterns.class, Printf.class)
            .declare(DateFunctions.class)
            .declare(JsonBuilders.class, JsonQueries.class, JsonEdits.class, JsonWalk.class)
            .build();
  }
}
