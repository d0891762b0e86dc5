package org.patois.validate.scope;

import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.catalog.View;
import org.patois.plan.Exprs;
import org.patois.type.DataType;

/**
 * A table in FROM, under the name by which the query knows it.
 *
 * @param object the table or view behind it
 * @param hidden what names reach and {@code *} does not, such as a rowid
 * @param presence NULL exactly where an outer join found no row of this table
 * @param scalar whether it is a function of one value, which is then also its whole row
 * @param rowType the named type of its whole row, if it has one
 */
public record Range(
    String name,
    List<Attribute> attributes,
    @Nullable SchemaObject object,
    Map<String, Attribute> hidden,
    @Nullable RexNode presence,
    boolean scalar,
    @Nullable DataType rowType) {
  public Range(String name, List<Attribute> attributes) {
    this(name, attributes, null, Map.of());
  }

  public Range(
      String name,
      List<Attribute> attributes,
      @Nullable SchemaObject object,
      Map<String, Attribute> hidden) {
    this(
        name,
        attributes,
        object,
        hidden,
        null,
        false,
        object instanceof TableDefinition table
            ? table.rowType()
            : object instanceof View view ? view.rowType() : null);
  }

  public Range shift(int distance) {
    return new Range(
        name,
        Attribute.shift(attributes, distance),
        object,
        Map.copyOf(Maps.transformValues(hidden, column -> column.shift(distance))),
        Exprs.mapNullable(presence, marker -> Exprs.shift(marker, distance)),
        scalar,
        rowType);
  }

  public Range markedBy(RexNode marker) {
    return presence != null
        ? this
        : new Range(name, attributes, object, hidden, marker, scalar, rowType);
  }

  public Range renamed(String alias, List<Attribute> renamed) {
    return new Range(alias, renamed, object, hidden, presence, scalar, rowType);
  }
}
