package org.patois.standard.call;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.interop.Speller;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** How one operator is written in the SQL of the dialect's own engine. */
@FunctionalInterface
public interface Spelling {
  Spelling NONE = (speller, operands) -> null;

  /** For an operator that only changes how a value is held. */
  Spelling OPERAND = (speller, operands) -> "(" + operands.get(0) + ")";

  /** Takes the SQL of each operand. Null if the operator has no exact form. */
  @Nullable String of(Speller speller, List<String> operands);

  /** For the key of a sort, group or join, which the engine needs only in another order. */
  static Spelling ofKey(DataType type, Ordering ordering, boolean nullsMatch) {
    return (speller, operands) -> {
      String value =
          SqlText.isDefault(ordering, type) ? speller.typed(operands.get(0), type) : null;
      return value != null && nullsMatch ? speller.nullSafeKey(value, type) : value;
    };
  }
}
