package org.patois.postgresql.regex;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.patois.error.SqlError;
import org.patois.session.Session;
import org.patois.type.Collation;

class RegexTest {
  private final Session session = new Session();

  private static Regex compile(String pattern) {
    return Regex.compile(pattern, "", Collation.DEFAULT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {
        "abcd (a|ab)(c|bcd)(d*) ab/c/d",
        "abc01234xyz (.*?)(\\d+)(.*) abc/0/",
        "abc01234xyz (?:(.*?)(\\d+)(.*)){1,1} abc/01234/xyz",
        "abab (ab|a|b)* ab",
        "xaaaay (a+)\\1y aa"
      })
  void groupsFollowThePreferenceRules(String text, String pattern, String groups) {
    RegexMatcher matcher = compile(pattern).matcher(text, session);
    assertTrue(matcher.find());
    assertEquals(
        groups,
        IntStream.rangeClosed(1, matcher.groupCount())
            .mapToObj(matcher::group)
            .collect(Collectors.joining("/")));
  }

  @Test
  void longTextsNeedNeitherStackNorBacktracking() {
    String text = "ab".repeat(100_000);
    assertFalse(compile("(a*b*)*c").occursIn(text, session));
    RegexMatcher matcher = compile("(a|b)*").matcher(text, session);
    assertTrue(matcher.find());
    assertEquals(text.length() - 1, matcher.start(1));
  }

  @Test
  void answerStandsWhenTheDeterministicAutomatonGrowsTooLarge() {
    String noise = new BigInteger(20_000, new Random(1)).toString(2);
    Regex regex = compile("1[01]{12}$");
    assertTrue(regex.occursIn(noise + "1" + "0".repeat(12), session));
    assertFalse(regex.occursIn(noise + "0" + "1".repeat(12), session));
  }

  @Test
  void hugePatternsAreRefused() {
    for (String pattern : List.of("((x{200}){200}){200}", "(".repeat(100_000))) {
      assertEquals("2201B", assertThrows(SqlError.class, () -> compile(pattern)).state());
    }
  }

  @Test
  void deepestPatternFitsTheStack() {
    RegexMatcher matcher = compile("(a|b".repeat(500) + ")*".repeat(500)).matcher("bba", session);
    assertTrue(matcher.find());
    assertEquals("bba", matcher.group(1));
  }

  @Test
  void matchStopsWhenCancelled() {
    session.cancel("user request");
    RegexMatcher matcher = compile("(a*)*\\1b").matcher("a".repeat(100), session);
    assertEquals("57014", assertThrows(SqlError.class, matcher::find).state());
  }
}
