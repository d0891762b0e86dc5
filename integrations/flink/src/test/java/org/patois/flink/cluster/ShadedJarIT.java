package org.patois.flink.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.patois.Patois;

/** The jar shares no name with Flink's, and lacks nothing that a query needs. */
class ShadedJarIT {
  /** Then it cannot matter which of the two comes first on a class path. */
  @Test
  void holdsNothingOutsideOurPackages() throws IOException, URISyntaxException {
    File file = new File(Patois.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    try (ZipFile jar = new ZipFile(file)) {
      assertEquals(
          List.of("META-INF/services/java.sql.Driver"),
          jar.stream()
              .filter(entry -> !entry.isDirectory())
              .map(ZipEntry::getName)
              .filter(name -> !name.matches("org/patois/.*|META-INF/services/org\\.patois\\..*"))
              .filter(name -> !name.matches("(META-INF/)?[^/]*(LICENSE|NOTICE|MANIFEST)[^/]*"))
              .toList());
    }
  }

  @Test
  void leavesCalciteToOthers() {
    assertNull(getClass().getResource("/org/apache/calcite/rex/RexNode.class"));
    assertThrows(SQLException.class, () -> DriverManager.getDriver("jdbc:calcite:"));
  }

  /** Each row needs another of the relocated libraries, or of ICU's data files. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          postgresql # 'a' < 'B' COLLATE "en-x-icu" # t
          postgresql # 'ä' > 'z' COLLATE "sv-x-icu" # t
          postgresql # initcap('élan vital' COLLATE "und-x-icu") # Élan Vital
          postgresql # length(normalize('é', NFD)) # 2
          postgresql # '{"a": [1, 2]}'::jsonb -> 'a' ->> 1 # 2
          postgresql # timestamptz '2020-01-01 00:00Z' AT TIME ZONE 'Asia/Tokyo' # 2020-01-01 09:00:00
          postgresql;codegen=always # sum(n * 1.5) FROM generate_series(1, 3) AS n # 9.0
          postgresql;backend=enumerable # sum(n / 2.0) > 1 FROM (VALUES (1), (2)) AS t (n) # t
          sqlite # printf('%.2f', asinh(1)) # 0.88
          cockroachdb # 'abc' ~ '^a.c$' # t
          """)
  void answersThroughTheDriver(String url, String select, String expected) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:patois:" + url);
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery("SELECT " + select)) {
      assertTrue(result.next());
      assertEquals(expected, result.getString(1));
    }
  }
}
