package org.patois.testdata.differential;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.patois.function.Routine;
import org.patois.function.Volatility;
import org.patois.function.WindowRow;
import org.patois.typing.Dialect;

/** Makes a table of edge values, and random expressions over it, from a dialect's declarations. */
abstract class Generator {
  static final int ROWS = 10;
  private static final List<String> FRAMES =
      List.of(
          "ORDER BY id",
          "ORDER BY id ROWS BETWEEN 2 PRECEDING AND CURRENT ROW",
          "ORDER BY id ROWS BETWEEN 1 FOLLOWING AND 3 FOLLOWING",
          "ORDER BY id DESC RANGE BETWEEN 1 PRECEDING AND 1 FOLLOWING EXCLUDE CURRENT ROW",
          "PARTITION BY id % 2 ORDER BY id GROUPS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING");

  final Random random;
  final EdgeValues edges;

  /** Every overload whose result depends on its arguments alone. */
  final List<Routine> routines;

  /** Those that may stand within another expression. */
  final List<Routine> nestable;

  private List<Routine> roots;
  private int made;

  Generator(String profile, long seed) {
    Dialect dialect = Dialect.named(profile);
    random = new Random(seed);
    edges = EdgeValues.of(profile);
    routines =
        dialect.routineNames().stream()
            .flatMap(name -> dialect.routines(name).stream())
            .filter(
                routine ->
                    routine.volatility() != Volatility.VOLATILE && edges.isRepeatable(routine))
            .toList();
    roots = routines;
    nestable =
        routines.stream()
            .filter(routine -> !routine.isAggregate() && !isWindowFunction(routine))
            .filter(routine -> !routine.signature().returnsSet() && !isInexact(routine.name()))
            .toList();
  }

  /** The statements that make what the table needs. */
  List<String> preparation() {
    return List.of();
  }

  /** The declared type of each column but {@code id}. */
  abstract Map<String, String> columns();

  /** A literal that a column can store. */
  abstract String cell(String column);

  abstract Expression call(Routine routine, int depth);

  /** A cast, comparison, CASE or other piece of syntax. */
  abstract Expression form(int depth);

  /** A condition that depends on a value. */
  abstract String condition(Expression value);

  /** The statements that make the table {@code t} anew, with other values each time. */
  final List<String> table() {
    List<String> rows = new ArrayList<>();
    for (int id = 1; id <= ROWS; id++) {
      rows.add(
          columns().keySet().stream()
              .map(column -> chance(8) ? "NULL" : cell(column))
              .collect(Collectors.joining(", ", "(" + id + ", ", ")")));
    }
    return List.of(
        "DROP TABLE IF EXISTS t",
        columns().entrySet().stream()
            .map(column -> column.getKey() + " " + column.getValue())
            .collect(Collectors.joining(", ", "CREATE TABLE t (id int, ", ")")),
        "INSERT INTO t VALUES " + String.join(", ", rows));
  }

  /** Keeps to the functions whose names match a pattern, at the root of an expression. */
  final void focusOn(String pattern) {
    List<Routine> chosen =
        routines.stream().filter(routine -> routine.name().matches(pattern)).toList();
    roots = chosen.isEmpty() ? routines : chosen;
  }

  /** Two in three are calls, of each routine in turn. */
  final Expression next() {
    int depth = random.nextInt(3);
    if (++made % 3 == 0) {
      return form(depth);
    }
    Routine routine = roots.get((made - made / 3) % roots.size());
    Expression call = call(routine, depth);
    return isWindowFunction(routine)
            || (routine.isAggregate() && routine.signature().directCount() < 0 && chance(60))
        ? call.followedBy(" OVER (" + pick(FRAMES) + ")")
        : call;
  }

  /** How many expressions it takes to call every routine. */
  final int round() {
    return routines.size() * 3 / 2 + 1;
  }

  final boolean isInexact(String function) {
    return function.matches(edges.inexact());
  }

  /** Whether an expression reads more than one row. */
  final boolean spansRows(Expression expression) {
    return routines.stream()
        .anyMatch(
            routine ->
                routine.name().equals(expression.kind())
                    && (routine.isAggregate() || isWindowFunction(routine)));
  }

  private static boolean isWindowFunction(Routine routine) {
    return routine.code() instanceof Method method
        && List.of(method.getParameterTypes()).contains(WindowRow.class);
  }

  /** How many arguments a call gets: it may leave defaults out, or repeat a variadic parameter. */
  final int argumentCount(Routine routine) {
    int count = routine.signature().parameters().size();
    while (count > 0 && routine.signature().accepts(count - 1) && chance(50)) {
      count--;
    }
    return routine.signature().variadic() ? count + random.nextInt(4) : count;
  }

  /** Spells a call of a function or operator. */
  static Expression spell(Routine routine, String type, List<Expression> arguments) {
    String name = routine.name();
    List<String> texts = arguments.stream().map(Expression::sql).toList();
    int direct = routine.signature().directCount();
    String sql;
    if (!Character.isLetter(name.charAt(0))) {
      sql =
          "("
              + (texts.size() == 2 ? texts.get(0) + " " : "")
              + name
              + " "
              + texts.get(texts.size() - 1)
              + ")";
    } else if (direct >= 0) {
      sql =
          "%s(%s) WITHIN GROUP (ORDER BY %s)"
              .formatted(name, String.join(", ", texts.subList(0, direct)), texts.get(direct));
    } else {
      sql =
          "\"%s\"(%s)"
              .formatted(
                  name, routine.isAggregate() && texts.isEmpty() ? "*" : String.join(", ", texts));
    }
    return new Expression(name, type, sql, arguments);
  }

  final boolean chance(int percent) {
    return random.nextInt(100) < percent;
  }

  final <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  final String pick(String... choices) {
    return pick(List.of(choices));
  }
}
