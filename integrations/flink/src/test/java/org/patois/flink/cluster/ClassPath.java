package org.patois.flink.cluster;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Where Patois's jar stands among Flink's, in a process that a test starts. */
enum ClassPath {
  PATOIS_FIRST,
  FLINK_FIRST,
  FLINK_ALONE;

  private static List<String> ofThisProcess() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .distinct()
        .toList();
  }

  static String patoisJar() {
    return ofThisProcess().stream()
        .filter(entry -> new File(entry).getName().matches("patois-flink.*\\.jar"))
        .findFirst()
        .orElseThrow();
  }

  String entries() {
    List<String> entries = new ArrayList<>(ofThisProcess());
    entries.remove(patoisJar());
    if (this != FLINK_ALONE) {
      entries.add(this == PATOIS_FIRST ? 0 : entries.size(), patoisJar());
    }
    return String.join(File.pathSeparator, entries);
  }
}
