package org.patois.testdata.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.testdata.Sql;

/** What is slow to load stays unloaded until a statement needs it. */
class FirstResultTest {
  private static final String SLOW =
      "com\\.ibm\\.icu.*|com\\.fasterxml.*|org\\.codehaus.*|.*\\.(SqlStdOperatorTable|SqlValidatorImpl"
          + "|BuiltInMethod|DefaultRelMetadataProvider|HepPlanner|RelFactories|Trigonometry|RegexFunctions)";

  /** A second copy of the class path, which notes what it loads. */
  private static final class Recorder extends URLClassLoader {
    final Set<String> loaded = ConcurrentHashMap.newKeySet();

    Recorder() throws IOException {
      super(new URL[0], ClassLoader.getPlatformClassLoader());
      for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
        addURL(Path.of(entry).toUri().toURL());
      }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      loaded.add(name);
      return super.findClass(name);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite"})
  void aSmallProgramLoadsNothingSlow(String profile) throws Exception {
    try (Recorder classes = new Recorder()) {
      Driver driver =
          (Driver) classes.loadClass("org.patois.jdbc.Driver").getConstructor().newInstance();
      try (Connection connection = driver.connect("jdbc:patois:" + profile, new Properties())) {
        Sql.execute(connection, "CREATE TABLE t (id int PRIMARY KEY, name varchar(9), n int)");
        Sql.execute(connection, "INSERT INTO t VALUES (1, 'tea', 3), (2, 'jam', 8)");
        assertEquals(
            List.of("9"),
            Sql.rows(connection, "SELECT sum(n + 1) FROM t WHERE n > 3 AND name <> 'x'"));
      }
      assertTrue(classes.loaded.contains("org.patois.validate.Analyzer"));
      assertEquals(List.of(), classes.loaded.stream().filter(name -> name.matches(SLOW)).toList());
    }
  }

  /** Calcite's own cluster gives metadata only to the thread that made it. */
  @Test
  void anyThreadCanExplain() throws Exception {
    try (Connection connection = DriverManager.getConnection("jdbc:patois:postgresql")) {
      FutureTask<List<String>> plan =
          new FutureTask<>(() -> Sql.rows(connection, "EXPLAIN SELECT 1 + 1"));
      new Thread(plan).start();
      assertTrue(plan.get().toString().contains("2"), plan.get().toString());
    }
  }
}
