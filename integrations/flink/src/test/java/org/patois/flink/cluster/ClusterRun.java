package org.patois.flink.cluster;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.apache.flink.client.cli.CliFrontend;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;

/** The parts of {@code cluster-test}. Each starts a cluster of its own, and stops it again. */
class ClusterRun {
  @Test
  void queries() throws Exception {
    try (Cluster cluster = new Cluster("queries", Cluster.QUICK_JVM, SeededQueries.SETTINGS)) {
      cluster.start();
      assertAll(
          Arrays.stream(System.getProperty("profiles", "postgresql,sqlite").split(","))
              .map(profile -> (Executable) () -> new SeededQueries(cluster, profile).check()));
    }
  }

  @Test
  @Timeout(value = 1, unit = TimeUnit.HOURS)
  void tpch() throws Exception {
    try (Cluster cluster = new Cluster("tpch", List.of(), TpchRace.SETTINGS)) {
      cluster.start();
      new TpchRace(cluster).check();
    }
  }

  @Test
  @Timeout(value = 5, unit = TimeUnit.MINUTES)
  void failover() throws Exception {
    try (Cluster cluster = new Cluster("failover", Cluster.QUICK_JVM, Failover.SETTINGS)) {
      cluster.startProcesses(ClassPath.PATOIS_FIRST, ClassPath.FLINK_FIRST);
      Failover.check(cluster);
    }
  }

  /** The jar is in Flink's lib folder, before or after Flink's own; or only in the job. */
  @Test
  @Timeout(value = 10, unit = TimeUnit.MINUTES)
  void classpath() throws Exception {
    for (ClassPath classPath : ClassPath.values()) {
      try (Cluster cluster = new Cluster("classpath-" + classPath, Cluster.QUICK_JVM, Map.of())) {
        cluster.startProcesses(classPath, classPath);
        Path jar = Path.of(ClassPath.patoisJar());
        if (classPath != ClassPath.FLINK_ALONE) {
          jar = cluster.folder().resolve("empty.jar");
          new JarOutputStream(Files.newOutputStream(jar), new Manifest()).close();
        }
        String classes =
            SmallJob.class.getProtectionDomain().getCodeSource().getLocation().toString();
        String[] run = {"run", "-C", classes, "-c", SmallJob.class.getName(), jar.toString()};
        int status = cluster.launch("client", classPath, CliFrontend.class, run).waitFor();
        String output = Files.readString(cluster.log("client"));
        assertEquals(0, status, output);
        assertTrue(output.contains(SmallJob.ANSWER), output);
        System.out.println(classPath + ": the job gives its answer");
      }
    }
  }
}
