package org.patois.flink.value;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.patois.error.SqlError;
import org.patois.function.Library;
import org.patois.type.Codec;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;

/** Says how another JVM makes a type from the built-in ones, since types are known by identity. */
final class TypeRecipes {
  /** In an order that is the same in every JVM. */
  final List<DataType> builtIn;

  private enum Step {
    BUILT_IN,
    ARRAY,
    MODIFIED,
    RECORD
  }

  TypeRecipes(Library library) {
    this.builtIn =
        Stream.concat(PseudoTypes.ALL.stream(), library.types().stream())
            .distinct()
            .sorted(Comparator.comparing(DataType::name).thenComparing(DataType::displayName))
            .toList();
  }

  Object[] recipe(DataType type) {
    int place = builtIn.indexOf(type);
    if (place >= 0) {
      return new Object[] {Step.BUILT_IN, place};
    } else if (type.isArray()) {
      return new Object[] {Step.ARRAY, type.element()};
    }
    List<Field> fields = type.fields();
    Object[] recipe =
        fields != null
            ? new Object[] {Step.RECORD, fields}
            : new Object[] {Step.MODIFIED, owner(type.codec()), type.modifiers()};
    if (!cook(recipe).equals(type)) {
      throw SqlError.unsupported("the type " + type + " on Flink");
    }
    return recipe;
  }

  @SuppressWarnings("unchecked")
  DataType cook(Object[] recipe) {
    return switch ((Step) recipe[0]) {
      case BUILT_IN -> builtIn.get((Integer) recipe[1]);
      case ARRAY -> ((DataType) recipe[1]).nestedArray();
      case MODIFIED -> ((DataType) recipe[1]).withModifiers((List<Integer>) recipe[2]);
      case RECORD -> DataType.record((List<Field>) recipe[1]);
    };
  }

  /** The built-in type that has a codec. */
  DataType owner(Codec<?> codec) {
    return builtIn.stream()
        .filter(type -> type.codec() == codec)
        .findFirst()
        .orElseThrow(
            () ->
                SqlError.unsupported(
                    "a type that is not built in, such as a collated string, on Flink,"));
  }
}
