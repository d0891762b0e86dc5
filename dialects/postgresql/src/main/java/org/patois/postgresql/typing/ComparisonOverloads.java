package org.patois.postgresql.typing;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.patois.function.Library;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.function.Volatility;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.type.PseudoTypes;

/**
 * The comparison operators that a type has because it has an order. They take part in overload
 * resolution, and the validator then compares by that order instead of calling anything.
 */
public final class ComparisonOverloads {
  private static final List<List<String>> POSTGRES_FAMILIES =
      List.of(
          List.of("int2", "int4", "int8"), List.of("float4", "float8"), List.of("text", "name"));
  private static final Map<Library, List<Routine>> KNOWN = new ConcurrentHashMap<>();

  private ComparisonOverloads() {}

  public static boolean isGeneric(Routine routine) {
    return routine.code() == Ordering.class;
  }

  static List<Routine> postgres(Library library) {
    return KNOWN.computeIfAbsent(
        library,
        key -> {
          List<Routine> overloads = sameType(library);
          // varchar has no operators of its own, which matters when it meets char(n).
          overloads.removeIf(
              routine -> routine.signature().parameterType(0).name().equals("varchar"));
          overloads.add(of(PseudoTypes.ANY_ENUM, PseudoTypes.ANY_ENUM, library));
          for (List<String> family : POSTGRES_FAMILIES) {
            for (List<String> pair : Lists.cartesianProduct(family, family)) {
              if (!pair.get(0).equals(pair.get(1))) {
                overloads.add(of(library.type(pair.get(0)), library.type(pair.get(1)), library));
              }
            }
          }
          return overloads;
        });
  }

  public static List<Routine> cockroach(Library library) {
    return KNOWN.computeIfAbsent(library, ComparisonOverloads::sameType);
  }

  private static List<Routine> sameType(Library library) {
    List<Routine> overloads = new ArrayList<>();
    for (DataType type : library.types()) {
      if (type.base() == type
          && type.isOrdered()
          && type.category() != Category.PSEUDO
          && type.category() != Category.UNKNOWN) {
        overloads.add(of(type, type, library));
      }
    }
    overloads.add(of(PseudoTypes.ANY_ARRAY, PseudoTypes.ANY_ARRAY, library));
    return overloads;
  }

  private static Routine of(DataType left, DataType right, Library library) {
    List<Signature.Parameter> parameters =
        List.of(
            new Signature.Parameter(null, left, null), new Signature.Parameter(null, right, null));
    return new Routine(
        new Signature("compare", parameters, false, -1, library.type("bool"), false, false),
        Ordering.class,
        true,
        Volatility.IMMUTABLE,
        true,
        "",
        false);
  }
}
