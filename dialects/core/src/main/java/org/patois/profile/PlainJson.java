package org.patois.profile;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the little of JSON that the built-in profiles use, since to load Jackson takes longer than
 * a first query. It declines anything else, and any mistake, for Jackson to read or to explain.
 */
final class PlainJson {
  private static final int MOST_DIGITS = 9;

  private final String file;
  private final String text;
  private int position;
  private int line = 1;
  private int lineStart;

  private PlainJson(String file, String text) {
    this.file = file;
    this.text = text;
  }

  static @Nullable ProfileValue read(String file, String text) {
    PlainJson reader = new PlainJson(file, text);
    ProfileValue root = reader.value(reader.place(), "");
    reader.skipSpace();
    return reader.position == text.length() ? root : null;
  }

  private @Nullable ProfileValue value(ProfileValue.Place place, String path) {
    Object content = accept("{") ? members(path) : accept("[") ? items(path) : scalar();
    return content == null ? null : new ProfileValue(file, place, path, content);
  }

  private @Nullable Map<String, ProfileValue> members(String path) {
    Map<String, ProfileValue> members = new LinkedHashMap<>();
    while (!accept("}")) {
      if (!members.isEmpty() && !accept(",")) {
        return null;
      }
      ProfileValue.Place place = place();
      String key = string();
      ProfileValue member =
          key != null && accept(":") ? value(place, path.isEmpty() ? key : path + "." + key) : null;
      if (member == null || members.put(key, member) != null) {
        return null;
      }
    }
    return members;
  }

  private @Nullable List<ProfileValue> items(String path) {
    List<ProfileValue> items = new ArrayList<>();
    while (!accept("]")) {
      ProfileValue item =
          items.isEmpty() || accept(",") ? value(place(), path + "[" + items.size() + "]") : null;
      if (item == null) {
        return null;
      }
      items.add(item);
    }
    return items;
  }

  private @Nullable Object scalar() {
    if (accept("true")) {
      return true;
    } else if (accept("false")) {
      return false;
    } else if (accept("0")) {
      return 0;
    }
    int start = position;
    while (peek() >= '0' && peek() <= '9' && position - start < MOST_DIGITS) {
      position++;
    }
    return position == start ? string() : (Object) Integer.parseInt(text, start, position, 10);
  }

  /** Printable ASCII without escapes. */
  private @Nullable String string() {
    if (!accept("\"")) {
      return null;
    }
    int start = position;
    for (; peek() != '"'; position++) {
      if (peek() < ' ' || peek() > '~' || peek() == '\\') {
        return null;
      }
    }
    return text.substring(start, position++);
  }

  private ProfileValue.Place place() {
    skipSpace();
    return new ProfileValue.Place(line, position - lineStart + 1);
  }

  private boolean accept(String token) {
    skipSpace();
    boolean found = text.startsWith(token, position);
    position += found ? token.length() : 0;
    return found;
  }

  private void skipSpace() {
    for (; peek() == ' ' || peek() == '\n'; position++) {
      if (peek() == '\n') {
        line++;
        lineStart = position + 1;
      }
    }
  }

  private char peek() {
    return position < text.length() ? text.charAt(position) : 0;
  }
}
