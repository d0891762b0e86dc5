package org.patois.catalog;

import com.google.common.base.Ascii;
import java.security.Identity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;
import org.patois.syntax.Definition;
import org.patois.type.DataType;

/**
 * A view, whose query is validated anew wherever it is used.
 *
 * @param rowType null where the dialect does not look at the query until it is used
 * @param origin the settings and clock under which its constants are read; null if it is bound anew
 * @param widths how many columns it sees of each table or view that has since gained others
 */
public record View(
    Identity identity,
    Definition.View syntax,
    @Nullable DataType rowType,
    Set<Identity> dependencies,
    @Nullable Session origin,
    Map<Identity, Integer> widths)
    implements SchemaObject {
  /** The word of a query that takes columns without naming them. */
  public static final String ANY_COLUMN = "*";

  /** A view whose names are looked up wherever it is used. */
  public static View unbound(Identity identity, Definition.View syntax) {
    return new View(identity, syntax, null, Set.of(), null, Map.of());
  }

  public List<String> columns() {
    return syntax.columns();
  }

  public SqlNode query() {
    return syntax.query();
  }

  /** Whether the query has a word in its text, in any case. */
  public boolean uses(String word) {
    return syntax.words().contains(Ascii.toLowerCase(word));
  }

  /** How many of the first columns of a table or view this one sees. */
  public int widthOf(Identity relation) {
    return widths.getOrDefault(relation, Integer.MAX_VALUE);
  }

  public View seeing(Identity relation, int width) {
    Map<Identity, Integer> next = new HashMap<>(widths);
    next.put(relation, width);
    return new View(identity, syntax, rowType, dependencies, origin, Map.copyOf(next));
  }

  @Override
  public Definition.Kind kind() {
    return Definition.Kind.VIEW;
  }
}
