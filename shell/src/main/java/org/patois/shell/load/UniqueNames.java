package org.patois.shell.load;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Numbers repeated names, without taking another column's: a, a, a_2 become a, a_3, a_2. */
public final class UniqueNames {
  private UniqueNames() {}

  public static List<String> of(List<String> names) {
    return of(names, Integer.MAX_VALUE);
  }

  /** Also cuts each name, with its number, to a length in UTF-8. */
  static List<String> of(List<String> names, int maxBytes) {
    Set<String> taken = new HashSet<>(names);
    Set<String> seen = new HashSet<>();
    List<String> unique = new ArrayList<>();
    for (String wanted : names) {
      String name = cut(wanted, maxBytes);
      if (!name.equals(wanted) || !seen.add(name)) {
        for (int copy = 2; !taken.add(name); copy++) {
          String suffix = "_" + copy;
          name = cut(wanted, maxBytes - suffix.length()) + suffix;
        }
      }
      unique.add(name);
    }
    return unique;
  }

  private static String cut(String name, int maxBytes) {
    int bytes = 0;
    for (int at = 0; at < name.length(); at = name.offsetByCodePoints(at, 1)) {
      bytes += Character.toString(name.codePointAt(at)).getBytes(StandardCharsets.UTF_8).length;
      if (bytes > maxBytes) {
        return name.substring(0, at);
      }
    }
    return name;
  }
}
