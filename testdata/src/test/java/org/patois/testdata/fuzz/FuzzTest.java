package org.patois.testdata.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.code_intelligence.jazzer.Jazzer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever text the parsers get, only answers and SQL errors come out. */
class FuzzTest {
  /** These report as an injection any text that reaches JDBC or a pattern, as all does here. */
  private static final List<String> UNWANTED_DETECTORS =
      List.of("SqlInjection", "RegexInjection", "RegexRoadblocks");

  static List<String> targets() {
    return List.of(
        System.getProperty("targets", "statements,values,templates,patterns,json").split(","));
  }

  @ParameterizedTest
  @MethodSource("targets")
  @Timeout(120)
  void seedsAndFindingsGiveOnlySqlErrors(String name) throws IOException, SQLException {
    FuzzTarget target = new FuzzTarget(name);
    assertFalse(target.probes.isEmpty());
    List<Probe> neverAnswered = new ArrayList<>(target.probes);
    for (byte[] seed : target.seeds) {
      if (target.accepts(seed)) {
        neverAnswered.remove(target.probe(seed));
      }
    }
    assertEquals(List.of(), neverAnswered);
  }

  /** Jazzer has a JVM of its own, so that its agent does not slow the other tests. */
  @ParameterizedTest
  @MethodSource("targets")
  @EnabledIfSystemProperty(named = "fuzz", matches = "\\d+")
  void jazzerFindsNothing(String name) throws IOException, InterruptedException {
    Path work = Path.of("target", "fuzz", name);
    Path corpus = Files.createDirectories(work.resolve("corpus"));
    FuzzTarget target = new FuzzTarget(name);
    target.addSqlCases();
    List<byte[]> seeds = target.seeds;
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(corpus.resolve("seed-" + i), seeds.get(i));
    }
    for (int probe = 0; probe < target.probes.size(); probe++) {
      Files.write(
          corpus.resolve("splice-" + probe),
          new byte[] {(byte) (Byte.MIN_VALUE + probe), 0, 0, 0, 1, 0, 1});
    }
    Path log = work.resolve("log.txt");
    Process jazzer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:+UseSerialGC",
                "-XX:-OmitStackTraceInFastThrow",
                "-Dfile.encoding=UTF-8",
                "-cp",
                System.getProperty("java.class.path"),
                Jazzer.class.getName(),
                "--target_class=" + FuzzTarget.class.getName(),
                "--target_args=" + name,
                "--instrumentation_includes=org.patois.**",
                "--custom_hook_includes=org.patois.**",
                "--disabled_hooks="
                    + UNWANTED_DETECTORS.stream()
                        .map(detector -> "com.code_intelligence.jazzer.sanitizers." + detector)
                        .collect(Collectors.joining(File.pathSeparator)),
                "--keep_going=100",
                "--reproducer_path=" + work,
                "-artifact_prefix=" + work + "/",
                "-dict=" + FuzzTarget.FOLDER.resolve("words.dict"),
                "-max_len=400",
                "-timeout=30",
                "-print_final_stats=1",
                "-max_total_time=" + Integer.getInteger("fuzz"),
                corpus.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    int status = jazzer.waitFor();
    try (Stream<String> lines = Files.lines(log, ISO_8859_1)) {
      assertEquals(
          0, lines.filter(line -> line.startsWith("== Java Exception")).count(), "see " + log);
    }
    assertEquals(0, status, "see " + log);
  }
}
