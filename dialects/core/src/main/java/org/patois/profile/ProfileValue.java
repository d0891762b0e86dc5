package org.patois.profile;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;

/** A value in a profile file, which knows its place there so that a mistake can be shown. */
record ProfileValue(String file, Place place, String path, Object content) {

  /** A line and a column, from 1. */
  record Place(int line, int column) {}

  static SqlError error(String file, @Nullable Place place, String message) {
    return place == null
        ? SqlState.CONFIG_FILE_ERROR.error("%s: %s", file, message)
        : SqlState.CONFIG_FILE_ERROR.error(
            "%s:%d:%d: %s", file, place.line(), place.column(), message);
  }

  SqlError error(String message) {
    return error(file, place, path.isEmpty() ? message : path + ": " + message);
  }

  SqlError unknown(String what, String written, Collection<String> valid) {
    return error(unknownMessage(what, written, valid));
  }

  static String unknownMessage(String what, String written, Collection<String> valid) {
    return String.format(
        "unknown %s \"%s\"; the nearest valid one is \"%s\"",
        what, written, nearest(written, valid));
  }

  Mention mention(Mention.Subject subject, String name) {
    return new Mention(
        subject, name, file + ":" + place.line() + ":" + place.column() + ": " + path);
  }

  private static String nearest(String written, Collection<String> valid) {
    String lower = written.toLowerCase(Locale.ROOT);
    LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
    return Collections.min(
        valid,
        Comparator.comparing(option -> distance.apply(lower, option.toLowerCase(Locale.ROOT))));
  }

  private <T> T as(Class<T> kind, String description) {
    if (!kind.isInstance(content)) {
      throw error("expected " + description);
    }
    return kind.cast(content);
  }

  boolean bool() {
    return as(Boolean.class, "true or false");
  }

  int integer() {
    return as(Integer.class, "a whole number");
  }

  String text() {
    return as(String.class, "a string");
  }

  String oneOf(Collection<String> valid) {
    if (!valid.contains(text())) {
      throw unknown("value", text(), valid);
    }
    return text();
  }

  @SuppressWarnings("unchecked")
  List<ProfileValue> items() {
    return as(List.class, "an array");
  }

  @SuppressWarnings("unchecked")
  Map<String, ProfileValue> members() {
    return as(Map.class, "an object");
  }

  Map<String, ProfileValue> members(Collection<String> validKeys) {
    members()
        .forEach(
            (key, value) -> {
              if (!validKeys.contains(key)) {
                throw value.unknown("key", key, validKeys);
              }
            });
    return members();
  }

  ProfileValue required(String key) {
    ProfileValue member = members().get(key);
    if (member == null) {
      throw error("the key \"" + key + "\" is missing");
    }
    return member;
  }
}
