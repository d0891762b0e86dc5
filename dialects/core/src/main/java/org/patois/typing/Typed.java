package org.patois.typing;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.type.Category;
import org.patois.type.Collation;
import org.patois.type.DataType;

/**
 * A validated expression, with what its type alone does not tell.
 *
 * @param fields for a row constructor or row sub-query, its fields as they were written
 */
public record Typed(
    RexNode rex, Derivation derivation, StorageHint hint, @Nullable List<Typed> fields) {
  public static Typed of(RexNode rex) {
    return new Typed(rex, Derivation.NONE, StorageHint.NONE, null);
  }

  public static List<RexNode> rexes(List<Typed> values) {
    List<RexNode> rexes = new ArrayList<>(values.size());
    values.forEach(value -> rexes.add(value.rex));
    return rexes;
  }

  public DataType type() {
    return Exprs.typeOf(rex);
  }

  public Collation collation() {
    return derivation.collation();
  }

  /** Whether this is a literal or parameter that still waits for its context to type it. */
  public boolean isUntyped() {
    return type().category() == Category.UNKNOWN;
  }

  /** Another expression that stands for this one. */
  public Typed with(RexNode other) {
    return new Typed(other, derivation, hint, null);
  }

  public Typed with(Derivation other) {
    return new Typed(rex, other, hint, fields);
  }

  public Typed with(StorageHint other) {
    return new Typed(rex, derivation, other.isNone() ? StorageHint.NONE : other, fields);
  }

  public Typed withFields(List<Typed> others) {
    return new Typed(rex, derivation, hint, List.copyOf(others));
  }

  /** This value as a column of a sub-query in FROM, where no collation stays explicit. */
  public Typed asColumn(int index) {
    return new Typed(new RexInputRef(index, type()), Derivation.implicit(collation()), hint, null);
  }
}
