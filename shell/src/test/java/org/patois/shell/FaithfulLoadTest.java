package org.patois.shell;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ObjectArrays;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No row is dropped, and no value changed, on weak evidence. A tilde stands for a line feed. */
class FaithfulLoadTest {
  @TempDir Path folder;

  private Run load(String content, String... more) throws IOException {
    return run(Files.writeString(folder.resolve("data"), content.replace('~', '\n')), more);
  }

  private static Run run(Path file, String... more) {
    return Run.of(
        ObjectArrays.concat(
            new String[] {"--csv", "t=" + file, "--format", "csv", "-c", "SELECT * FROM t"},
            more,
            String.class));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          host,load~172.116.254.101,3.125 => host,load~172.116.254.101,3.125 => may be an address
          host;n~172.116.254.101;1 => host,n~172.116.254.101,1 => may be an address
          part,kg~4.500.120,3.125 => part,kg~4.500.120,3.125 => may be a code
          n;m~4.500.120;3.125 => n,m~4500120,3125 => bigint
          tel,n~+4930901820,1~5550100,2 => tel,n~+4930901820,1~5550100,2 => +4930901820 in column "tel" may be a code
          seat,n~12E4,1~7,2 => seat,n~12E4,1~7,2 => 12E4 in column "seat" may be a code
          x,change~1E3,+5~2.5,-3 => x,change~1000,5~2.5,-3 => 1E3 in column "x" is read as 1000
          x,y~(12),NA~3,4 => x,y~-12,~3,4 => NA in column "y" is read as NULL
          `# in stock,fruit~few,fig~many,plum` => `# in stock,fruit~few,fig~many,plum` => use --skip 1
          `# in stock,fruit~3,fig~9,plum` => `# in stock,fruit~3,fig~9,plum` => bigint
          tree,,~oak,1990,tall~elm,1985,old => tree,column2,column3~oak,1990,tall~elm,1985,old => use --skip 1
          ,column1~a,b => column1_2,column1~a,b => 1 row(s)
          Trees,,~tree,age,note~oak,90,tall => tree,age,note~oak,90,tall => the header is on line 2
          Trees,,~~tree,size,note~oak,big,tall => tree,size,note~oak,big,tall => the header is on line 3
          tags~a|b~c~d => tags~a|b~c~d => 3 row(s)
          k,v~a,b~k,v => k,v~a,b~k,v => repeat the header and are loaded
          k,v~a,1~k,v~b,2 => k,v~a,1~b,2 => repeat the header and are skipped
          k,v~a,1~,~,~ => k,v~a,1 => 2 empty row(s) skipped; --keep-empty-rows
          k, v~a, "b,c" => k,v~a,"b,c" => 1 row(s)
          "k","v"~"","1"~"a","" => k,v~,1~a, => bigint
          "k","v"~"",1~,2 => k,v~"",1~,2 => bigint
          """)
  void aFileGivesItsTableAndANote(String file, String table, String note) throws IOException {
    Run run = load(file);
    assertEquals(table.replace('~', '\n') + "\n", run.out(), run.errors());
    assertTrue(run.errors().contains(note), run.errors());
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          city~Bern, CH~Graz, AT~Pisa, IT => name a --delimiter => --delimiter=\\t => city~"Bern, CH"~"Graz, AT"~"Pisa, IT"
          Cities~city,land~Graz,AT~Pisa,IT => use --skip 1 => --skip=1 => city,land~Graz,AT~Pisa,IT
          ids,kg~"1,5",3.125 => 3.125 in column "kg" can be read in two ways => --text=ids => ids,kg~"1,5",3.125
          v;kg~1.5;3,125 => 3,125 in column "kg" can be read in two ways => --decimal=comma => v,kg~1.5,3.125
          d,n~31/12/49,1~1/2/50,2 => --century 2000 => --century=1950 => d,n~2049-12-31,1~1950-02-01,2
          d,n~29-Feb-00 10:30,1 => --century 2000 => --century=2000 => d,n~2000-02-29 10:30:00,1
          """)
  void aMessageNamesTheOptionThatSettlesIt(String file, String message, String option, String table)
      throws IOException {
    Run refused = load(file);
    assertEquals(1, refused.status());
    assertTrue(refused.errors().contains(message), refused.errors());
    assertEquals(table.replace('~', '\n') + "\n", load(file, option).out());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(1, ''), (2, NULL), (3, '  pad '), (4, '0042'), (5, ' ')",
        "(1, '7'), (2, '')",
        "(1, E'a\\r\\nb'), (2, E'c\\rd'), (3, E'e\\n\\nf')",
        "(1, 'a'), (NULL, NULL), (2, 'b'), (NULL, NULL)",
        "('a'), (NULL), (''), (' '), (NULL)"
      })
  void whatTheShellWritesLoadsBackUnchanged(String rows) throws IOException {
    String written = Run.of("--format", "csv", "-c", "VALUES " + rows).out();
    assertEquals(written, load(written).out());
  }

  @Test
  void aDecimalMarkLeavesAddressesAndPhoneNumbersAlone() throws IOException {
    assertEquals(
        "ip,tel,n\n10.111.222.133,+331234,4500120\n",
        load("ip,tel,n~10.111.222.133,+331234,4.500.120", "--decimal=comma").out());
  }

  @Test
  void emptyRowsAtTheEndCanBeKept() throws IOException {
    assertEquals("k,v\na,1\n,\n,\n", load("k,v~a,1~,~,~", "--keep-empty-rows").out());
  }

  @Test
  void longNamesStayApart() throws IOException {
    String stem = "é".repeat(40);
    assertEquals(
        "é".repeat(31) + "," + "é".repeat(30) + "_2,a,a_3,a_2\n1,2,3,4,5\n",
        load(stem + "x," + stem + "y,a,A,a_2~1,2,3,4,5").out());
  }

  @ParameterizedTest
  @ValueSource(strings = {"k,v~1,\0~", "k,v~1,x\0y~", "k,vw~\0,\0~", "k,v~1,xy\0\0\0\0\0~"})
  void aNulIsNamedWithItsLine(String file) throws IOException {
    String errors = load(file).errors();
    assertTrue(errors.contains("data:2: there is a NUL"), errors);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
  void utf16NeedsNoMarkInAnyScript(String encoding) throws IOException {
    String table = "名前,都市\n山田太郎,東京都\n鈴木一郎,大阪府\n";
    Path file = Files.writeString(folder.resolve("wide"), table, Charset.forName(encoding));
    assertEquals(table, run(file).out());
  }

  @ParameterizedTest
  @ValueSource(strings = {"n~1~2~\033[31mx", "\033[31m,b~1,2", "\033[31m,b~01/02/2024,2"})
  void notesAndErrorsSendNoControlCodes(String file) throws IOException {
    String errors = load(file).errors();
    assertTrue(errors.contains("\uFFFD[31m"), errors);
    assertFalse(errors.contains("\033"), errors);
  }
}
