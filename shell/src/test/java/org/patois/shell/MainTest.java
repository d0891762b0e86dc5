package org.patois.shell;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Commands, scripts, formats and comparison. */
class MainTest {
  private static final String VALUES =
      "SELECT 1.50 AS n, 'a,\"b' AS s, '' AS s, NULL AS z, true AS b, '[1]'::jsonb AS j, 'NaN'::float8 AS f";

  @Test
  void printsEachFormat() {
    assertEquals(
        """
        n    | s    | s | z    | b | j   | f
        -----+------+---+------+---+-----+----
        1.50 | a,"b |   | NULL | t | [1] | NaN
        """,
        Run.of("-c", VALUES).out());
    assertEquals(
        "n,s,s,z,b,j,f\n1.50,\"a,\"\"b\",\"\",,t,[1],NaN\n",
        Run.of("--format", "csv", "-c", VALUES).out());
    assertEquals(
        "[{\"n\": 1.50, \"s\": \"a,\\\"b\", \"s_2\": \"\", \"z\": null, \"b\": true, \"j\": [1], \"f\": \"NaN\"}]\n",
        Run.of("--format", "json", "-c", VALUES).out());
  }

  @Test
  void aRepeatedLabelTakesNoOtherColumnsKey() {
    assertEquals(
        "[{\"a\": 1, \"a_3\": 2, \"a_2\": 3}]\n",
        Run.of("--format", "json", "-c", "SELECT 1 AS a, 2 AS a, 3 AS a_2").out());
  }

  @Test
  void aSpreadsheetGetsTextAsText() {
    String query =
        "SELECT '=A1' AS \"@x\", ' +1' AS b, '007' AS c, 'a;=1' AS d, -5 AS e, 'plain' AS f, DATE '2024-01-02' AS g";
    assertEquals(
        "'@x,b,c,d,e,f,g\n'=A1,' +1,'007,\"a;=1\",-5,plain,2024-01-02\n",
        Run.of("--format", "spreadsheet", "-c", query).out());
    assertEquals(
        "@x,b,c,d,e,f,g\n=A1, +1,007,a;=1,-5,plain,2024-01-02\n",
        Run.of("--format", "csv", "-c", query).out());
  }

  @Test
  void controlCodesInSqlDoNotReachTheTerminal() {
    String query = "SELECT '\033[2J'::int";
    assertEquals(2, Run.of("-c", query).errors().chars().filter(c -> c == 0xFFFD).count());
    assertEquals(-1, Run.of("compare", query).out().indexOf('\033'));
    assertEquals(
        "[{\"c\": \"\\u009B\"}]\n", Run.of("--format", "json", "-c", "SELECT chr(155) AS c").out());
  }

  @Test
  void aScriptStopsAtItsFirstErrorAndShowsThePlace() {
    String script = "SELECT $$;$$ AS a; -- ;\nSELECT 1 ||\n  '日本' || nope;\nSELECT 3;";
    assertEquals(
        new Run(
            1,
            "a\n;\n",
            "ERROR 42703: column \"nope\" does not exist\nLINE 3:   '日本' || nope;\n"
                + " ".repeat(20)
                + "^\n"),
        Run.withInput(script.getBytes(StandardCharsets.UTF_8), "--format", "csv"));
  }

  @Test
  void aFunctionBodyKeepsItsSemicolons() {
    assertEquals(
        new Run(0, "f\n2\n", ""),
        Run.of(
            "--format",
            "csv",
            "-c",
            "CREATE FUNCTION f() RETURNS int LANGUAGE sql BEGIN ATOMIC SELECT CASE WHEN true THEN 2 END; END; SELECT f()"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void aScriptReadsAlikeInEachUnicodeEncoding(String encoding) {
    byte[] script = "\uFEFFSELECT length('é\r\nx') AS n;\r\n".getBytes(Charset.forName(encoding));
    assertEquals(new Run(0, "n\n3\n", ""), Run.withInput(script, "--format", "csv"));
  }

  @Test
  void mistakesOnTheCommandLineAreNamed() {
    assertEquals(
        new Run(1, "", "ERROR: cannot read none.sql: no such file\n"), Run.of("-f", "none.sql"));
    assertTrue(
        Run.of("-d", "mysql", "-c", "SELECT 1").errors().contains("the profiles are postgresql"));
    assertTrue(Run.of("-c", "SELECT\u00A01").errors().contains("NO-BREAK SPACE"));
    assertEquals(2, Run.of("--format", "xml").status());
    assertTrue(Run.of("--help").out().contains("--csv"));
  }

  @Test
  void compareMarksValuesErrorsAndOrderButNotSpelling() {
    Run run =
        Run.of(
            "compare",
            "-d",
            "postgresql,sqlite",
            "--check",
            "CREATE TABLE t (a int); INSERT INTO t VALUES (1), (NULL); SELECT 2.50 AS n, 1 < 2 AS b; SELECT 1 / 0 AS q; SELECT a FROM t ORDER BY a");
    assertEquals(1, run.status());
    assertEquals(
        List.of(
            "result | ERROR 22012: division by zero | 1 row(s) | <- differs",
            "row 1, a | 1 (int4)    | NULL        | <- order differs",
            "row 2, a | NULL (int4) | 1 (integer) | <- order differs",
            "2 of 5 statement(s) differ"),
        run.out().lines().filter(line -> line.contains("differ")).toList());
    assertEquals(0, Run.of("compare", "SELECT 7 / 2").status());
    assertEquals(1, Run.of("compare", "SELECT FROM FROM").status());
  }
}
