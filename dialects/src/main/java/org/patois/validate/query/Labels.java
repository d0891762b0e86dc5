package org.patois.validate.query;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.syntax.Phrase;
import org.patois.syntax.TypeName;
import org.patois.validate.Binding;

/** The names that result columns get when the statement gives none. */
public final class Labels {
  private static final String NAMELESS = "?column?";

  private Labels() {}

  /** Names a column after the outermost name in its expression. */
  public static String of(SqlNode value, Binding binding) {
    String strong = strong(value, binding);
    return strong != null ? strong : weak(value, binding);
  }

  /** A name that the expression itself gives, which an enclosing cast or CASE passes on. */
  private static @Nullable String strong(SqlNode node, Binding binding) {
    if (!(node instanceof Phrase phrase)) {
      return Util.last(((SqlIdentifier) node).names);
    }
    return switch (phrase.form()) {
      case FUNCTION -> phrase.word().replaceFirst("^information_schema\\.", "");
      case CONDITIONAL, FIELD -> phrase.word();
      case CAST, COLLATE, SUBSCRIPT, STAR, ALL_FIELDS, ANNOTATE -> strong(phrase.get(0), binding);
      case CASE, SIMPLE_CASE -> strong(Util.last(phrase.getOperandList()), binding);
      case ARRAY, ARRAY_QUERY -> "array";
      case ROW -> "row";
      case EXISTS -> "exists";
      case SUBQUERY -> binding.subQueryLabel(phrase.get(0));
      default -> null;
    };
  }

  /** The name of last resort, which only the outermost construct gives. */
  private static String weak(SqlNode node, Binding binding) {
    Phrase phrase = (Phrase) node;
    return switch (phrase.form()) {
      case CAST -> {
        String type = ((TypeName) phrase.get(1)).word();
        yield type.equals("integer") ? binding.typing.integer().name() : type;
      }
      case COLLATE, SUBSCRIPT -> weak(phrase.get(0), binding);
      case CASE, SIMPLE_CASE -> "case";
      default -> NAMELESS;
    };
  }

  /** Makes names distinct by numbering the repeats, as in {@code a} and {@code a:1}. */
  public static List<String> distinct(List<String> names) {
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
