package org.patois.validate;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.patois.type.Field;

/**
 * A query or data change that has passed validation.
 *
 * @param columns the result's; none for a data change without RETURNING
 * @param modifies whether it changes any table
 * @param returnsRows whether it has a result, rather than a count of changed rows
 */
public record Validated(RelNode plan, List<Field> columns, boolean modifies, boolean returnsRows) {
  public Validated with(RelNode other) {
    return new Validated(other, columns, modifies, returnsRows);
  }
}
