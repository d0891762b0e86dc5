package org.patois.validate.query;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.function.Signature;
import org.patois.profile.Profile;
import org.patois.syntax.Form;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Phrase;

/**
 * SQLite's table functions show their parameters as hidden columns, so an equality in WHERE or ON
 * can supply an argument: {@code FROM json_each WHERE json = '[1]'}.
 */
public final class HiddenArguments {
  private final List<Phrase> equalities = new ArrayList<>();

  /** Notes the equalities that a condition, or the ON clauses of a FROM, demand. */
  void collect(@Nullable SqlNode node) {
    if (node instanceof SqlJoin join) {
      collect(join.getLeft());
      collect(join.getRight());
      collect(join.getCondition());
    } else if (node instanceof Phrase phrase && phrase.form() == Form.AND) {
      phrase.getOperandList().forEach(this::collect);
    } else if (node instanceof Phrase phrase
        && phrase.form() == Form.OPERATOR
        && phrase.word().equals("=")) {
      equalities.add(phrase);
    }
  }

  /** The call with what further arguments there are. Without a first one, it gives no rows. */
  FunctionCall complete(FunctionCall call, Signature signature, String table, Profile profile) {
    List<SqlNode> arguments = new ArrayList<>(call.getOperandList());
    int last = -1;
    for (int i = arguments.size(); i < signature.parameters().size(); i++) {
      Signature.Parameter parameter = signature.parameters().get(i);
      SqlNode given = parameter.name() == null ? null : find(table, parameter.name(), profile);
      String fallback = parameter.defaultText();
      arguments.add(
          given != null
              ? given
              : new Phrase(
                  fallback == null ? Form.NULL : Form.STRING,
                  fallback == null ? "" : fallback,
                  List.of(),
                  call.span()));
      last = given != null || fallback == null ? i : last;
    }
    return last < 0
        ? call
        : new FunctionCall(call.word(), arguments.subList(0, last + 1), call.clauses, call.span());
  }

  private @Nullable SqlNode find(String table, String column, Profile profile) {
    for (Phrase equality : equalities) {
      for (int side = 0; side < 2; side++) {
        if (equality.get(side) instanceof SqlIdentifier name
            && profile.sameName(Util.last(name.names), column)
            && (name.isSimple()
                || profile.sameName(name.names.get(name.names.size() - 2), table))) {
          return equality.get(1 - side);
        }
      }
    }
    return null;
  }
}
