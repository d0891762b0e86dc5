package org.patois.testdata.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.patois.CompiledExpression;
import org.patois.Patois;
import org.patois.error.SqlError;
import org.patois.function.SqlFunction;

/** One expression, with no connection. */
class CompiledExpressionTest {
  /** A user's function. */
  public static final class Shouting {
    @SqlFunction(value = "shout(text) -> text", help = "Adds an exclamation mark.")
    public static String shout(String text) {
      return text + "!";
    }
  }

  @SuppressWarnings("unchecked")
  private static <T> T shipped(T object) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(object);
    }
    return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }

  @Test
  void inputsTakeTheirDeclaredTypes() {
    CompiledExpression total =
        Patois.POSTGRESQL.compile("price * qty", "price numeric(10,2)", "qty int");
    assertEquals("numeric", total.typeName());
    assertEquals(new BigDecimal("3.03"), total.evaluate(1.005, 3L));
    assertNull(total.evaluate(null, 3));
    assertEquals("22P02", assertThrows(SqlError.class, () -> total.evaluate(1, 2.5)).state());
    assertEquals("07001", assertThrows(SqlError.class, () -> total.evaluate(1)).state());
    assertEquals("integer", Patois.SQLITE.compile("typeof(n)", "n INTEGER").evaluate("12"));
    assertEquals("3.5", Patois.COCKROACHDB.compile("n / 2", "n INT").evaluateAs(String.class, 7));
  }

  @Test
  void takesARowType() {
    RelDataType row = new HostTables.Staff().getRowType(new JavaTypeFactoryImpl());
    assertEquals(
        "Ada1", Patois.POSTGRESQL.compile("\"NAME\" || \"ID\"", row).evaluate(1, "Ada", null));
    assertEquals(3.0, Patois.SQLITE.compile("id + pay", row).evaluate(1, "Ada", 2));
  }

  @Test
  void mistakesShowWhenItIsCompiled() {
    Map.of(
            "m + 1",
            "42703",
            "n +",
            "42601",
            "sum(n)",
            "42803",
            "n || true + 1",
            "42883",
            "(SELECT 1 FROM t)",
            "0A000")
        .forEach(
            (text, state) ->
                assertEquals(
                    state,
                    assertThrows(SqlError.class, () -> Patois.POSTGRESQL.compile(text, "n int"))
                        .state(),
                    text));
  }

  @Test
  void manyThreadsShareOne() {
    CompiledExpression expression =
        Patois.POSTGRESQL.compile(
            "CASE WHEN s ~ ('^' || n || '$') THEN n::bigint * n END", "n int", "s text");
    IntStream.range(1, 4000)
        .parallel()
        .forEach(n -> assertEquals((long) n * n, expression.evaluate(n, "" + n)));
  }

  @Test
  void shipsWithItsProfileAndFunctions(@TempDir Path folder) throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("own.json"),
            """
            {"version": 1, "name": "own", "extends": "postgresql", "semantics": {"divisionByZero": "null"}}""");
    CompiledExpression expression =
        Patois.fromFile(file)
            .withFunctions(Shouting.class)
            .compile("shout(coalesce((1 / n)::text, 'none'))", "n int");
    Files.delete(file);
    assertEquals("none!", shipped(expression).evaluate(0));
    assertEquals(3, shipped(Patois.SQLITE.compile("7 / n", "n INT")).evaluate(2));
  }
}
