package org.patois.validate.query;

import com.google.common.base.Ascii;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.syntax.Case;
import org.patois.syntax.Cast;
import org.patois.syntax.Collate;
import org.patois.syntax.Conditional;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Phrase;
import org.patois.syntax.Selection;
import org.patois.syntax.Star;
import org.patois.syntax.SubQuery;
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
    if (node instanceof SqlIdentifier name) {
      return Util.last(name.names);
    } else if (node instanceof FunctionCall call) {
      return call.name().replaceFirst("^information_schema\\.", "");
    } else if (node instanceof Conditional conditional) {
      return conditional.keyword();
    } else if (node instanceof Selection.Field field) {
      return field.name();
    } else if (node instanceof Star star) {
      return Iterables.getLast(star.qualifier(), null);
    }
    SqlNode namesake =
        node instanceof Case choice
            ? choice.getElseOperand()
            : node instanceof Phrase phrase ? phrase.namesake() : null;
    return switch (node.getKind()) {
      case ARRAY_VALUE_CONSTRUCTOR, ARRAY_QUERY_CONSTRUCTOR -> "array";
      case ROW -> "row";
      case EXISTS -> "exists";
      case SCALAR_QUERY -> binding.subQueryLabel(((SubQuery) node).query());
      default -> namesake == null ? null : strong(namesake, binding);
    };
  }

  /** The name of last resort, which only the outermost construct gives. */
  private static String weak(SqlNode node, Binding binding) {
    if (node instanceof Cast cast) {
      String type = cast.type().name();
      return type.equals("integer") ? binding.typing.integer().name() : type;
    } else if (node instanceof Collate collate) {
      return weak(collate.value(), binding);
    } else if (node instanceof Selection.Subscript subscript) {
      return weak(subscript.container(), binding);
    }
    return node instanceof Case ? "case" : NAMELESS;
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
