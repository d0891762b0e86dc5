package org.patois.testdata.queries;

import com.google.common.io.Resources;
import java.io.IOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The productions in a file such as {@code grammar.txt} that one engine accepts. The file explains
 * its notation.
 */
public final class QueryGrammar {
  private final Map<String, List<String>> all = new HashMap<>();
  private final Map<String, List<String>> shallow = new HashMap<>();

  public QueryGrammar(URL file, String profile) throws IOException {
    String name = "";
    for (String line : Resources.readLines(file, StandardCharsets.UTF_8)) {
      if (line.startsWith("  ")) {
        String[] parts = line.strip().split(" +", 2);
        add(name, parts[0], parts.length > 1 ? parts[1] : "", profile);
      } else if (!line.startsWith("#")) {
        name = line;
      }
    }
  }

  private void add(String name, String marks, String template, String profile) {
    String engine = marks.replaceAll("[^a-z]", "");
    for (int i = 0; profile.startsWith(engine) && i < marks.length() - engine.length(); i++) {
      all.computeIfAbsent(name, key -> new ArrayList<>()).add(template);
      if (marks.charAt(i) == '-') {
        shallow.computeIfAbsent(name, key -> new ArrayList<>()).add(template);
      }
    }
  }

  /** Each production as often as its weight; when deep enough, only those that end soon. */
  public List<String> productions(String name, boolean deepEnough) {
    return deepEnough && shallow.containsKey(name) ? shallow.get(name) : all.get(name);
  }

  boolean nests(String name, String production) {
    return !shallow.getOrDefault(name, List.of()).contains(production);
  }
}
