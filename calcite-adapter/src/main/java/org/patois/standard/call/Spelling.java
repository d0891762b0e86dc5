package org.patois.standard.call;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.interop.Speller;
import org.patois.standard.sql.SqlOutput;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** How one operator is written in the SQL of the dialect's own engine. */
@FunctionalInterface
public interface Spelling {
  Spelling NONE = (speller, operands) -> null;

  /** For an operator that only changes how a value is held. */
  Spelling OPERAND = (speller, operands) -> speller.operand(operands.get(0));

  /** Takes the SQL of each operand. Null if the operator has no exact form. */
  @Nullable String of(Speller speller, List<String> operands);

  /** May change what Calcite has written before the call. */
  default void prepare(SqlOutput output) {}

  /** For the value of which such a key was made. */
  static Spelling ofKeyValue(DataType type, Ordering ordering) {
    return ordering instanceof Identity
        ? (speller, operands) -> speller.ofExactKey(speller.operand(operands.get(0)), type)
        : OPERAND;
  }

  /** For the key of a sort, group or join, which the engine needs only in another order. */
  static Spelling ofKey(DataType type, Ordering ordering, boolean nullsMatch) {
    return (speller, operands) -> {
      String typed = speller.typed(operands.get(0), type);
      if (typed != null && ordering instanceof Identity) {
        return speller.exactKey(typed, type, nullsMatch);
      }
      String value = typed == null ? null : speller.ordered(typed, ordering, type);
      return value != null && nullsMatch ? speller.nullSafeKey(value, type) : value;
    };
  }
}
