package org.patois.shell;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ObjectArrays;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.shell.load.Progress;

/** Files as people save them. */
class LoadTest {
  private static final String CLEAN =
      "item,price,sold\nCafé,1234.50,2024-01-15\nTea,-0.75,2024-02-01\n";
  private static final String QUERY = "SELECT item, price * 2 AS twice, sold + 1 AS next FROM t";
  private static final String ANSWER =
      "item,twice,next\nCafé,2469.00,2024-01-16\nTea,-1.50,2024-02-02\n";

  @TempDir Path folder;

  private Run load(String kind, byte[] content, String... more) throws IOException {
    Path file = Files.write(folder.resolve("data"), content);
    return Run.of(
        ObjectArrays.concat(
            new String[] {kind, "t=" + file, "--format", "csv"}, more, String.class));
  }

  private Run csv(String content, String... more) throws IOException {
    return load("--csv", content.getBytes(StandardCharsets.UTF_8), more);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        "\uFEFFItem,Price,Sold\r\nCafé,1234.50,2024-01-15\r\n\r\n,,\r\nTea,-0.75,2024-02-01",
        "item;price;sold\nCafé;1.234,50;15.01.2024\nTea;-0,75;01.02.2024\n",
        "sep=|\nitem|price|sold\nCafé|1 234.50|15/01/2024\nTea|(0.75)|01/02/2024\n",
        "Sales, 2024,,,\nExported today\n\nitem,price,sold,,\nCafé,\"1,234.50\",1/15/2024,,\nTea,-.75,2/1/2024,,\n",
        "item\tprice\tsold\rCafé\t 1234.50 \t15 Jan 2024\ritem\tprice\tsold\rTea\t−0.75\tFeb 1, 2024\r"
      })
  void eachFormGivesTheSameTable(String content) throws IOException {
    Run run = csv(content, "-c", QUERY);
    assertEquals(ANSWER, run.out(), run.errors());
  }

  @Test
  void anEncodingIsFollowedOrAskedFor() throws IOException {
    assertEquals(
        ANSWER, load("--csv", CLEAN.getBytes(StandardCharsets.UTF_16LE), "-c", QUERY).out());
    byte[] legacy = CLEAN.getBytes(Charset.forName("windows-1252"));
    assertTrue(
        load("--csv", legacy, "-c", QUERY)
            .errors()
            .contains("data:2: the byte 0xE9 is not valid UTF-8"));
    assertEquals(ANSWER, load("--csv", legacy, "--encoding", "windows-1252", "-c", QUERY).out());
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          a;b~x;1.234 => data:2: 1.234 in column "b" can be read in two ways => --decimal=comma => x,1234
          a,b~x,01/02/2024 => data:2: 01/02/2024 in column "b" can be read in two ways => --date-order=mdy => x,2024-01-02
          a,b~x,01/02/24 => a year of two digits => --text=b => x,01/02/24
          x,1.5~y,2 => data:1: this looks like data, not a header => --no-header => y,2
          a~1,5~2,5~3,5 => data:2: 2 field(s), but the header on line 1 has 1 => --delimiter=; => 3.5
          """)
  void anAmbiguousFileIsRefusedUntilAnOptionSettlesIt(
      String lines, String message, String option, String last) throws IOException {
    Run refused = csv(lines.replace('~', '\n'), "-c", "TABLE t");
    assertEquals(1, refused.status());
    assertTrue(refused.errors().contains(message), refused.errors());
    assertTrue(
        csv(lines.replace('~', '\n'), option, "-c", "TABLE t").out().endsWith("\n" + last + "\n"));
  }

  @Test
  void brokenRowsAreNamed() throws IOException {
    assertTrue(
        csv("a,b\n1,2\n3,4\n5,6,7\n", "-c", "")
            .errors()
            .contains("data:4: 3 field(s), but the header on line 1 has 2"));
    assertTrue(csv("a,b\n1,\"2\n", "-c", "").errors().contains("its quotes do not pair"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "sqlite", "cockroachdb"})
  void typesAreInferredAndSurprisesNoted(String dialect) throws IOException {
    Run run =
        csv(
            "n,zip,ok,at,kg,n\n1,01234,TRUE,2024-01-15T10:00:00Z,1,\nNA,99999,false,2024-01-15 11:30+01,2,\n3,12345,,,about 3,\n",
            "-d",
            dialect,
            "-c",
            "SELECT sum(n) AS s, min(zip) AS z, count(*) FILTER (WHERE ok) AS k FROM t");
    assertEquals("s,z,k\n4,01234,1\n", run.out());
    assertTrue(
        run.errors()
            .contains(
                "\"n\" bigint, \"zip\" text, \"ok\" boolean, \"at\" timestamptz, \"kg\" text, \"n_2\" text"),
        run.errors());
    assertTrue(
        run.errors().contains("data:4: about 3 in column \"kg\" is no plain number or date"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"[%s, %s]", "%s\n%s\n", "{\"rows\": [%s, %s]}"})
  void jsonObjectsAreRows(String shape) throws IOException {
    String content =
        shape.formatted(
            "{\"a\": 1.50, \"d\": \"2024-01-15\", \"j\": {\"k\": 7}}",
            "{\"a\": 2, \"z\": \"007\"}");
    assertEquals(
        "a,d,k,z\n1.50,2024-01-16,7,\n2,,,007\n",
        load(
                "--json",
                content.getBytes(StandardCharsets.UTF_8),
                "-c",
                "SELECT a, d + 1 AS d, j ->> 'k' AS k, z FROM t")
            .out());
  }

  @Test
  void aLongStepShowsItsProgress() {
    StringWriter shown = new StringWriter();
    Progress progress = new Progress("loading t", new PrintWriter(shown), Duration.ZERO);
    IntStream.range(0, 9000).forEach(row -> progress.run());
    assertEquals(
        List.of("loading t: 4,096 rows", "loading t: 8,192 rows"),
        shown.toString().lines().toList());
  }
}
