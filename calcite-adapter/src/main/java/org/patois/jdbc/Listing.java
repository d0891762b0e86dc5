package org.patois.jdbc;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.patois.client.JavaValues;
import org.patois.profile.Profile;
import org.patois.session.LikePattern;
import org.patois.type.Field;

/** Builds a result set of database metadata. */
final class Listing {
  private final PatoisConnection connection;
  private final List<String> names = new ArrayList<>();
  private final List<Field> columns = new ArrayList<>();
  private final List<@Nullable Object[]> rows = new ArrayList<>();

  /** Takes names between spaces. A column is text, or after # an integer, or after ? a boolean. */
  Listing(PatoisConnection connection, String header) {
    this.connection = connection;
    for (String column : Splitter.on(' ').split(header)) {
      Object sample =
          column.startsWith("#") ? (Object) 0 : column.startsWith("?") ? (Object) false : "";
      names.add(CharMatcher.anyOf("#?").trimLeadingFrom(column));
      columns.add(
          new Field(names.get(names.size() - 1), connection.client.values().typeOf(sample)));
    }
  }

  /** Adds a row, whose columns beyond these cells are NULL. */
  void add(@Nullable Object... cells) {
    rows.add(Arrays.copyOf(cells, columns.size()));
  }

  @SuppressWarnings("unchecked")
  ResultSet orderedBy(String... keys) {
    Comparator<Comparable<Object>> cells = Comparator.nullsFirst(Comparator.naturalOrder());
    for (String key : Lists.reverse(List.of(keys))) {
      int index = names.indexOf(key);
      rows.sort(
          (a, b) -> cells.compare((Comparable<Object>) a[index], (Comparable<Object>) b[index]));
    }
    JavaValues values = connection.client.values();
    for (@Nullable Object[] row : rows) {
      for (int i = 0; i < row.length; i++) {
        Object cell = row[i];
        row[i] =
            cell == null
                ? null
                : values.toValue(cell, columns.get(i).type(), connection.engine.session());
      }
    }
    return PatoisResultSet.of(connection, columns, rows);
  }

  /** Tests names against a pattern of JDBC's, in which null matches all. */
  static Predicate<String> like(@Nullable String pattern, Profile profile) {
    if (pattern == null) {
      return name -> true;
    }
    LikePattern compiled = LikePattern.compile(profile.nameKey(pattern));
    return name -> !compiled.canFail() && compiled.matches(profile.nameKey(name));
  }
}
