package org.patois.postgresql;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.patois.function.Library;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.session.Session;
import org.patois.type.DataType;

class PostgresLibraryTest {
  private final Library library = PostgresLibrary.get();

  @ParameterizedTest
  @CsvSource({
    "1e23, float8, 9.999999999999999e+22",
    "5e-324, float8, 5e-324",
    "1e15, float8, 1e+15",
    "0.00001, float8, 1e-05",
    "33554450, float4, 3.3554448e+07",
    "1e-45, float4, 1e-45",
    "-0x8000, int2, -32768",
    "1_000.50e-1, numeric, 100.050",
    "xA1, varbit, 10100001"
  })
  void readsAndWritesText(String input, String typeName, String output) {
    Session session = new Session();
    DataType type = library.type(typeName);
    assertEquals(output, type.format(type.parse(input, session), session));
  }

  /**
   * Declarations checks methods as it loads them; an aggregate's are found only when it is used.
   */
  @Test
  void everyAggregateTakesItsArguments() {
    for (String name : library.routineNames()) {
      for (Routine routine : library.routines(name)) {
        if (routine.isAggregate()) {
          Signature signature = routine.signature();
          int aggregated = signature.parameters().size() - Math.max(0, signature.directCount());
          assertTrue(
              signature.variadic()
                  || Arrays.stream(routine.aggregateClass().getMethods())
                      .anyMatch(
                          method ->
                              method.getName().equals("add")
                                  && method.getParameterCount() == aggregated),
              signature.toString());
        }
      }
    }
  }
}
