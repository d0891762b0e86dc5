package org.patois.typing;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.type.DataType;

/**
 * A call to resolve.
 *
 * @param names for each of the last arguments, the parameter that it names
 * @param spread whether the last argument is an array marked VARIADIC
 * @param desired the type that the context would like, if it has a wish
 */
public record Call(
    String name,
    boolean operator,
    List<Typed> arguments,
    List<String> names,
    boolean spread,
    @Nullable DataType desired) {
  public static Call function(String name, Typed... arguments) {
    return new Call(name, false, List.of(arguments), List.of(), false, null);
  }

  public static Call operator(String symbol, List<Typed> operands, @Nullable DataType desired) {
    return new Call(symbol, true, operands, List.of(), false, desired);
  }
}
