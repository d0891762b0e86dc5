package org.patois.flink;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.apache.flink.table.api.EnvironmentSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the job in docs/flink.md, on the loopback address. */
class DocExampleIT {
  @Test
  void printsWhatThePageSays(@TempDir Path folder) throws Exception {
    Matcher example =
        Pattern.compile("```java\n(.*?)\n\n(.*?)```\n\n```text\n(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Path.of("../../docs/flink.md")));
    assertTrue(example.find());
    String source =
        example.group(1)
            + "public class Job { public static void run(EnvironmentSettings settings, java.io.PrintStream out) {"
            + example
                .group(2)
                .replace("EnvironmentSettings.inBatchMode()", "settings")
                .replace("System.out", "out")
            + "}}";
    Path file = Files.writeString(folder.resolve("Job.java"), source);
    String[] options = {
      "-proc:none", "-cp", System.getProperty("java.class.path"), file.toString()
    };
    assertEquals(0, ToolProvider.getSystemJavaCompiler().run(null, null, null, options));

    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      loader
          .loadClass("Job")
          .getMethod("run", EnvironmentSettings.class, PrintStream.class)
          .invoke(
              null,
              Shop.settings(Map.of()),
              new PrintStream(printed, true, StandardCharsets.UTF_8));
    }
    assertEquals(example.group(3), printed.toString(StandardCharsets.UTF_8));
  }
}
