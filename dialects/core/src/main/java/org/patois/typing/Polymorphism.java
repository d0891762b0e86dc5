package org.patois.typing;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/**
 * What the polymorphic parameters of one call stand for.
 *
 * @param element anyelement, if any argument tells it
 * @param compatible anycompatible
 */
public record Polymorphism(@Nullable DataType element, DataType compatible) {
  public static boolean isPlaceholder(DataType type) {
    return type.category() == Category.PSEUDO && type != PseudoTypes.VOID;
  }

  static DataType arrayOf(DataType type) {
    if (type == PseudoTypes.ANY_COMPATIBLE) {
      return PseudoTypes.ANY_COMPATIBLE_ARRAY;
    }
    return type == PseudoTypes.ANY
        ? type
        : isPlaceholder(type) ? PseudoTypes.ANY_ARRAY : type.array();
  }

  /** Returns null where the arguments contradict each other. */
  public static @Nullable Polymorphism of(
      List<DataType> wanted, List<Typed> arguments, Typing typing) {
    DataType element = null;
    List<DataType> compatibles = new ArrayList<>();
    for (int i = 0; i < wanted.size(); i++) {
      DataType parameter = wanted.get(i);
      DataType actual = arguments.get(i).type();
      if (!isPlaceholder(parameter)
          || parameter == PseudoTypes.ANY
          || arguments.get(i).isUntyped()) {
        continue;
      }
      boolean array =
          parameter == PseudoTypes.ANY_ARRAY || parameter == PseudoTypes.ANY_COMPATIBLE_ARRAY;
      if (array && !actual.isArray()) {
        return null;
      }
      DataType told = array ? actual.element() : actual;
      if (parameter == PseudoTypes.ANY_COMPATIBLE
          || parameter == PseudoTypes.ANY_COMPATIBLE_ARRAY) {
        compatibles.add(told);
      } else if (element == null || element.category() == Category.UNKNOWN) {
        element = told;
      } else if (!element.is(told) && told.category() != Category.UNKNOWN) {
        return null;
      }
    }
    boolean refused =
        (wanted.contains(PseudoTypes.ANY_NON_ARRAY) && element != null && element.isArray())
            || (wanted.contains(PseudoTypes.ANY_ENUM)
                && (element == null || element.category() != Category.ENUM));
    DataType compatible =
        compatibles.isEmpty() ? typing.text() : typing.commonTypeOrNull(compatibles);
    return refused || compatible == null ? null : new Polymorphism(element, compatible);
  }

  /** The type that a parameter or result stands for. Rows keep their fields; nothing its length. */
  public DataType apply(DataType declared) {
    if (!isPlaceholder(declared) || declared == PseudoTypes.ANY) {
      return declared;
    }
    DataType type =
        declared == PseudoTypes.ANY_COMPATIBLE || declared == PseudoTypes.ANY_COMPATIBLE_ARRAY
            ? compatible
            : element;
    if (type == null) {
      throw SqlState.DATATYPE_MISMATCH.error(
          "could not determine polymorphic type because input has type unknown");
    }
    type = type.constrains() ? type.base() : type;
    boolean array =
        declared == PseudoTypes.ANY_ARRAY || declared == PseudoTypes.ANY_COMPATIBLE_ARRAY;
    return array ? type.nestedArray() : type;
  }
}
