package org.patois.catalog;

import com.google.common.base.Ascii;
import java.security.Identity;
import java.util.List;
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
 */
public record View(
    Identity identity,
    List<String> columns,
    SqlNode query,
    @Nullable DataType rowType,
    Set<Identity> dependencies,
    Set<String> words,
    @Nullable Session origin)
    implements SchemaObject {
  /** The word of a query that takes columns without naming them. */
  public static final String ANY_COLUMN = "*";

  /** Whether the query has a word in its text, in any case. */
  public boolean uses(String word) {
    return words.contains(Ascii.toLowerCase(word));
  }

  @Override
  public Definition.Kind kind() {
    return Definition.Kind.VIEW;
  }
}
