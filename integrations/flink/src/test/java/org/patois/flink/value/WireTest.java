package org.patois.flink.value;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.patois.session.Session;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.type.PseudoTypes;
import org.patois.typing.Dialect;

/** Values and the states of aggregates as bytes. */
class WireTest {
  private static Wire wire(Dialect dialect) {
    return new Wire(dialect, dialect.newSession(), WireTest.class.getClassLoader());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          postgresql # numeric # NaN; Infinity; -Infinity; 0; 0.00; 1; 1.0; 10; 9.99; -1; -1.01; -10; 1e-30; 1e40
          postgresql # float8 # NaN; Infinity; -Infinity; 0; -0; 0.1; -0.1; 5e-324; 1e308
          postgresql # text # a; A; ab; \uff5e; \ud83d\ude00; é
          postgresql # bytea # \\x; \\x00; \\x0000; \\x0001; \\x01; \\xff
          postgresql # interval # 1 month; 30 days; 720 hours; -1 day; 1 second
          postgresql # timetz # 12:00+00; 13:00+01; 11:00-02
          postgresql # uuid # 00000000-0000-0000-8000-000000000000; 80000000-0000-0000-0000-000000000000
          postgresql # jsonb # null; []; [1]; [1.0]; [[]]; [2, 1]; {}; {"b": 1}; {"aa": 0}; "a"; 1; true; false
          postgresql # int4[] # {}; {1}; {NULL}; {1,NULL}; {1,2}; {{1},{2}}; [0:1]={1,2}
          cockroachdb # numeric # NaN; Infinity; -Infinity; 0; -0; 1.0; 1; -2
          cockroachdb # float8 # NaN; -Inf; 0; -0; 1
          cockroachdb # interval # 1 month; 30 days; -1s
          cockroachdb # timestamptz # 2020-01-01 00:00:00+00; 2020-01-01 01:00:00+01; 1999-01-01
          cockroachdb # jsonb # null; []; [1]; {"b": 1}; {"aa": 0}; "a"; 1; true
          cockroachdb # int8[] # {}; {1}; {NULL}; {1,NULL}
          """)
  void valuesComeBackAndTheirKeysSortAlike(String profile, String name, String texts) {
    Dialect dialect = Dialect.named(profile);
    Session session = dialect.newSession();
    DataType type = dialect.library().type(name);
    List<Object> values =
        Stream.of(texts.split("; ")).map(text -> type.parse(text, session)).toList();
    for (Object value : values) {
      Object back = wire(dialect).unpackValue(wire(dialect).packValue(value));
      assertEquals(type.format(value, session), type.format(back, session));
    }
    assertSortAlike(values, type.ordering(Collation.DEFAULT));
  }

  @Test
  void keysFollowCollationsAndMixedClasses() {
    List<Object> texts = List.of("a", "A", "a ", "b", "B", "ä", "z", "");
    assertSortAlike(texts, Dialect.named("postgresql").collation("en-x-icu"));
    Dialect sqlite = Dialect.named("sqlite");
    List<Object> mixed = new ArrayList<>(texts);
    mixed.addAll(
        List.of(1L, 1.0, 1.5, Long.MAX_VALUE, 0x1p63, (1L << 53) + 1, 0x1p53, new byte[] {0}));
    for (String collation : List.of("BINARY", "NOCASE", "RTRIM")) {
      assertSortAlike(mixed, sqlite.library().type("value").ordering(sqlite.collation(collation)));
    }
  }

  private static void assertSortAlike(List<Object> values, Ordering ordering) {
    for (Object a : values) {
      for (Object b : values) {
        assertEquals(
            Integer.signum(ordering.compare(a, b)),
            Integer.signum(
                Arrays.compareUnsigned(
                    KeyBytes.of(ordering.plain(a)), KeyBytes.of(ordering.plain(b)))),
            a + " against " + b);
      }
    }
  }

  @Test
  void constantsStayThemselves() {
    Wire wire = wire(Dialect.named("postgresql"));
    for (Object constant : List.of(Ordering.NATURAL, Collation.DEFAULT, PseudoTypes.ANY)) {
      assertSame(constant, wire.unpackGraph(wire.packGraph(constant)));
    }
  }

  @Test
  void refusesALambda() {
    Runnable lambda = () -> {};
    assertFalse(wire(Dialect.named("sqlite")).canPack(List.of(lambda)));
  }
}
