package org.patois.testdata;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.patois.shell.Main;

/**
 * Runs the examples in the README and docs from the project's root. An example is a block of Java,
 * or a shell block that calls the launcher; the {@code text} block after it holds what it prints.
 */
class DocExamplesTest {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  private static final Pattern EXAMPLE =
      Pattern.compile(
          "^```(java|sh)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?",
          Pattern.DOTALL | Pattern.MULTILINE);
  private static final String CLASS_PATH = System.getProperty("java.class.path");
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  @TempDir Path folder;

  record Example(String place, String language, String code, String output) {
    @Override
    public String toString() {
      return place;
    }
  }

  static List<Example> examples() throws IOException {
    List<Example> examples = new ArrayList<>();
    try (Stream<Path> files = Stream.concat(Files.list(ROOT), Files.list(ROOT.resolve("docs")))) {
      for (Path page : files.filter(DocExamplesTest::isOurs).sorted().toList()) {
        String text = Files.readString(page);
        EXAMPLE
            .matcher(text)
            .results()
            .filter(block -> block.group(1).equals("java") || block.group(3) != null)
            .map(
                block ->
                    new Example(
                        page.getFileName()
                            + ":"
                            + (text.substring(0, block.start()).lines().count() + 1),
                        block.group(1),
                        block.group(2),
                        block.group(3)))
            .forEach(examples::add);
      }
    }
    return examples;
  }

  /** The module for Flink runs the job on its page itself. */
  private static boolean isOurs(Path file) {
    return file.toString().endsWith(".md") && !file.endsWith("flink.md");
  }

  @ParameterizedTest
  @MethodSource("examples")
  void printsWhatThePageSays(Example example) throws IOException, InterruptedException {
    Path errors = folder.resolve("errors.txt");
    ProcessBuilder builder =
        new ProcessBuilder(
                example.language.equals("java") ? compile(example.code) : shell(example.code))
            .directory(ROOT.toFile())
            .redirectError(errors.toFile());
    builder.environment().put("CLASSPATH", folder + File.pathSeparator + CLASS_PATH);
    Process process = builder.start();
    process.getOutputStream().close();
    String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    process.waitFor();
    assertEquals(example.output, printed, Files.readString(errors));
  }

  /** Statements that follow the imports become the body of a main method. */
  private List<String> compile(String code) throws IOException {
    Matcher declared = Pattern.compile("public class (\\w+)").matcher(code);
    boolean whole = declared.find();
    String name = whole ? declared.group(1) : "Example";
    String source =
        whole
            ? code
            : code.replaceFirst(
                    "\n\n",
                    "\npublic class Example { public static void main(String[] a) throws Exception {\n")
                + "}}";
    Path file = Files.writeString(folder.resolve(name + ".java"), source);
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, "-proc:none", "-cp", CLASS_PATH, file.toString()));
    return List.of(JAVA, "-XX:TieredStopAtLevel=1", name);
  }

  /** The launcher would build the jar, so the shell's classes stand in for it. */
  private static List<String> shell(String code) {
    return List.of(
        "bash",
        "-c",
        code.replace("./patois", "'" + JAVA + "' -XX:TieredStopAtLevel=1 " + Main.class.getName()));
  }
}
