package org.patois.catalog;

import java.util.List;
import org.patois.type.Collation;
import org.patois.type.DataType;

/** A function written in SQL, with what one call makes of its polymorphic types and collation. */
public record FunctionUse(
    UserFunction function, List<DataType> arguments, Collation collation, DataType result) {
  @Override
  public String toString() {
    return function.name() + arguments + " " + collation.name() + " " + result.getFullTypeString();
  }
}
