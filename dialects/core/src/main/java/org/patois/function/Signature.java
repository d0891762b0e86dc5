package org.patois.function;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.patois.type.DataType;
import org.patois.type.Field;

/**
 * The name, parameters and result of a routine.
 *
 * @param directCount for an ordered-set aggregate, how many parameters come before WITHIN GROUP;
 *     otherwise -1
 * @param result for a routine that returns a table, a record type of its columns
 */
public record Signature(
    String name,
    List<Parameter> parameters,
    boolean variadic,
    int directCount,
    DataType result,
    boolean returnsSet,
    boolean returnsTable) {

  /** A parameter. Its default is input text for its type, or {@code null} spelled out. */
  public record Parameter(@Nullable String name, DataType type, @Nullable String defaultText) {
    /** The default of a parameter whose function, written in SQL, has an expression for it. */
    public static final String EXPRESSION = "<expression>";
  }

  public List<DataType> parameterTypes() {
    return parameters.stream().map(Parameter::type).toList();
  }

  /** The name in the notation that {@link SqlFunction} describes. */
  static String nameOf(String text) {
    int open = text.indexOf('(');
    if (open < 1 || text.lastIndexOf(") -> ") < open) {
      throw new IllegalArgumentException("not a signature: " + text);
    }
    return text.substring(0, open);
  }

  /** Reads that notation. */
  public static Signature parse(String text, Function<String, DataType> types) {
    int open = nameOf(text).length();
    int close = text.lastIndexOf(") -> ");
    String list = text.substring(open + 1, close);
    int orderBy = list.indexOf("order by ");
    int directCount = orderBy < 0 ? -1 : parameters(list.substring(0, orderBy), types).size();
    List<Parameter> parameters =
        parameters(list.replace("order by ", ",").replace("variadic ", ""), types);
    String result = text.substring(close + ") -> ".length());
    boolean table = result.startsWith("table(");
    boolean set = result.startsWith("setof ");
    DataType resultType;
    if (table) {
      List<Field> columns = new ArrayList<>();
      for (Parameter column : parameters(result.substring(6, result.length() - 1), types)) {
        columns.add(new Field(requireNonNull(column.name()), column.type()));
      }
      resultType = DataType.record(columns);
    } else {
      resultType = types.apply(set ? result.substring("setof ".length()) : result);
    }
    return new Signature(
        text.substring(0, open),
        parameters,
        list.contains("variadic "),
        directCount,
        resultType,
        set || table,
        table);
  }

  private static List<Parameter> parameters(String list, Function<String, DataType> types) {
    List<Parameter> parameters = new ArrayList<>();
    for (String item : list.split(",", -1)) {
      int equals = item.indexOf(" =");
      String head = (equals < 0 ? item : item.substring(0, equals)).strip();
      int space = head.indexOf(' ');
      if (!head.isEmpty()) {
        parameters.add(
            new Parameter(
                space < 0 ? null : head.substring(0, space),
                types.apply(head.substring(space + 1)),
                equals < 0 ? null : item.substring(equals + 2).strip()));
      }
    }
    return List.copyOf(parameters);
  }

  /** The type wanted at a position; the variadic parameter repeats. */
  public DataType parameterType(int position) {
    return parameters.get(Math.min(position, parameters.size() - 1)).type();
  }

  /** Whether a call may have this many arguments. A variadic parameter takes at least one. */
  public boolean accepts(int count) {
    return count >= parameters.size()
        ? variadic || count == parameters.size()
        : parameters.get(count).defaultText() != null;
  }
}
