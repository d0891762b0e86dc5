package org.patois.testdata;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.patois.function.CastContext;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.function.WindowRow;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** Writes the page of a profile's functions, operators and casts from their declarations. */
final class FunctionReference {
  static final String COMMAND =
      "mvn -q test -pl testdata -am -Dtest=FunctionReferenceTest -Dsurefire.failIfNoSpecifiedTests=false -Dregenerate";

  /** By the last name of the declaring package. */
  private static final Map<String, String> HEADINGS =
      Map.ofEntries(
          Map.entry("array", "Arrays"),
          Map.entry("binary", "Bytes, bits and UUIDs"),
          Map.entry("bool", "Booleans"),
          Map.entry("container", "Arrays and JSON"),
          Map.entry("core", "Values and mathematics"),
          Map.entry("datetime", "Dates and times"),
          Map.entry("enums", "Enums"),
          Map.entry("json", "JSON"),
          Map.entry("number", "Mathematics"),
          Map.entry("pattern", "Pattern matching"),
          Map.entry("picture", "Number templates"),
          Map.entry("text", "Text"),
          Map.entry("time", "Dates and times"));

  private final Dialect dialect;
  private final StringBuilder page = new StringBuilder();

  private FunctionReference(Dialect dialect) {
    this.dialect = dialect;
  }

  static String of(String profile, String engine) {
    FunctionReference reference = new FunctionReference(Dialect.named(profile));
    reference.page.append(
        """
        # %s: functions, operators and casts

        Generated from the declarations; [testing.md](../testing.md#the-function-reference) says how.
        An operator is listed under its symbol. Forms with a syntax of their own, and the comparisons
        that every ordered type has, are in [%s.md](../%s.md).
        """
            .formatted(engine, profile, profile));
    reference.functions();
    reference.casts();
    return reference.page.toString();
  }

  private void functions() {
    Map<String, Map<List<String>, List<String>>> sections = new TreeMap<>();
    for (String name : dialect.routineNames()) {
      for (Routine routine : dialect.routines(name)) {
        sections
            .computeIfAbsent(
                heading(routine),
                heading ->
                    new TreeMap<>(
                        Comparator.comparing((List<String> row) -> row.get(0))
                            .thenComparing(row -> row.get(1))))
            .computeIfAbsent(List.of(name, routine.help()), row -> new ArrayList<>())
            .add("`" + spell(name, routine.signature()) + "`");
      }
    }
    sections.forEach(
        (heading, rows) -> {
          page.append("\n## ").append(heading).append("\n\n| Signature | Result |\n|---|---|\n");
          rows.forEach(
              (key, signatures) ->
                  row(
                      signatures.stream().sorted().collect(Collectors.joining("<br>")),
                      key.get(1)));
        });
  }

  private static String heading(Routine routine) {
    if (!(routine.code() instanceof Method method)) {
      return "Aggregates";
    } else if (List.of(method.getParameterTypes()).contains(WindowRow.class)) {
      return "Window functions";
    }
    String holder = method.getDeclaringClass().getPackageName();
    return HEADINGS.getOrDefault(
        holder.substring(holder.lastIndexOf('.') + 1), "Session and other functions");
  }

  private static String spell(String name, Signature signature) {
    List<String> parameters = new ArrayList<>();
    for (Signature.Parameter parameter : signature.parameters()) {
      parameters.add(
          (parameter.name() == null ? "" : parameter.name() + " ")
              + spell(parameter.type())
              + (parameter.defaultText() == null
                  ? ""
                  : " = " + (parameter.defaultText().isEmpty() ? "''" : parameter.defaultText())));
    }
    int direct = signature.directCount() < 0 ? parameters.size() : signature.directCount();
    String call =
        name
            + "("
            + String.join(", ", parameters.subList(0, direct))
            + (signature.variadic() ? "...)" : ")");
    if (direct < parameters.size()) {
      call += " WITHIN GROUP (ORDER BY " + parameters.get(direct) + ")";
    } else if (!Character.isLetter(name.charAt(0))) {
      call = (direct == 2 ? parameters.get(0) + " " : "") + name + " " + parameters.get(direct - 1);
    }
    String result =
        signature.returnsTable()
            ? signature.result().fields().stream()
                .map(field -> field.name() + " " + spell(field.type()))
                .collect(Collectors.joining(", ", "table(", ")"))
            : (signature.returnsSet() ? "setof " : "") + spell(signature.result());
    return call + " → " + result;
  }

  private static String spell(DataType type) {
    return type.isArray() ? spell(type.element()) + "[]" : type.name();
  }

  private void casts() {
    if (dialect.library().findType("value") != null) {
      // Values carry their own class, and every one converts to every other.
      return;
    }
    page.append(
        "\n## Casts\n\nBesides these, types convert to and from text through their input and output forms.\n");
    page.append("\n| From | Implicit | On assignment | Explicit |\n|---|---|---|---|\n");
    List<DataType> types =
        dialect.library().types().stream()
            .filter(type -> type.base() == type && type.category() != Category.PSEUDO)
            .toList();
    for (DataType source : types) {
      List<DataType> left = new ArrayList<>(types);
      List<String> cells = new ArrayList<>(List.of(source.name()));
      for (CastContext context : CastContext.values()) {
        List<DataType> targets =
            left.stream()
                .filter(target -> dialect.library().cast(source, target, context) != null)
                .toList();
        left.removeAll(targets);
        cells.add(targets.stream().map(DataType::name).collect(Collectors.joining(", ")));
      }
      if (left.size() < types.size()) {
        row(cells.toArray(String[]::new));
      }
    }
  }

  private void row(String... cells) {
    for (String cell : cells) {
      page.append("| ").append(cell.replace("|", "\\|")).append(' ');
    }
    page.append("|\n");
  }
}
