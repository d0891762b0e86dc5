package org.patois.validate;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.syntax.Form;
import org.patois.syntax.Phrase;
import org.patois.syntax.Select;
import org.patois.syntax.SelectItem;
import org.patois.syntax.TypeName;
import org.patois.typing.Typing;

/** The names that result columns get when the statement gives none. */
final class Labels {
  private static final String NAMELESS = "?column?";

  private Labels() {}

  /** PostgreSQL names a column after the outermost name in its expression. */
  static String of(SqlNode value, Typing typing) {
    String strong = strong(value, typing);
    return strong != null ? strong : weak(value, typing);
  }

  private static @Nullable String strong(SqlNode node, Typing typing) {
    if (!(node instanceof Phrase phrase)) {
      return Util.last(((SqlIdentifier) node).names);
    }
    return switch (phrase.form()) {
      case FUNCTION -> phrase.word().replaceFirst("^information_schema\\.", "");
      case CONDITIONAL, FIELD -> phrase.word();
      case CAST, COLLATE, SUBSCRIPT, STAR, ALL_FIELDS, ANNOTATE -> strong(phrase.get(0), typing);
      case CASE, SIMPLE_CASE -> strong(Util.last(phrase.getOperandList()), typing);
      case ARRAY, ARRAY_QUERY -> "array";
      case ROW -> "row";
      case EXISTS -> "exists";
      case SUBQUERY -> firstColumn(phrase.get(0), typing);
      default -> null;
    };
  }

  private static String weak(SqlNode node, Typing typing) {
    Phrase phrase = (Phrase) node;
    return switch (phrase.form()) {
      case CAST -> {
        String type = ((TypeName) phrase.get(1)).word();
        yield type.equals("integer") ? typing.integer().name() : type;
      }
      case COLLATE, SUBSCRIPT -> weak(phrase.get(0), typing);
      case CASE, SIMPLE_CASE -> "case";
      default -> NAMELESS;
    };
  }

  private static String firstColumn(SqlNode query, Typing typing) {
    if (query instanceof SqlWith with) {
      return firstColumn(with.body, typing);
    } else if (query instanceof SqlOrderBy ordered) {
      return firstColumn(ordered.query, typing);
    } else if (query instanceof Select select) {
      SelectItem item = select.items.get(0);
      return item.alias != null
          ? item.alias
          : Form.of(item.value()) == Form.STAR ? NAMELESS : of(item.value(), typing);
    }
    return Form.of(query) == Form.VALUES ? "column1" : firstColumn(((Phrase) query).get(0), typing);
  }

  /** SQLite makes the columns of a sub-query or view distinct by numbering them. */
  static List<String> distinct(List<String> names) {
    Set<String> taken = new HashSet<>();
    List<String> result = new ArrayList<>();
    for (String written : names) {
      String name =
          written.equalsIgnoreCase("true") || written.equalsIgnoreCase("false")
              ? "column" + (result.size() + 1)
              : written;
      for (int number = 1; !taken.add(Ascii.toLowerCase(name)); number++) {
        name = name.replaceFirst(":\\d*$", "") + ":" + number;
      }
      result.add(name);
    }
    return result;
  }
}
