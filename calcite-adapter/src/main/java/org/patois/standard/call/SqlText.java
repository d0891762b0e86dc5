package org.patois.standard.call;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.util.SqlString;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.interop.Interop;
import org.patois.interop.Speller;
import org.patois.plan.AggregateUse;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.typing.Dialect;

/** Writes an expression whose columns stand for some operands, or refuses with 0A000. */
final class SqlText {
  /**
   * SQL cannot name a value that is used twice, as that of NULLIF is, so nesting doubles the text.
   */
  private static final int LONGEST = 1_000_000;

  private final Speller speller;
  private final List<String> operands;

  /** The SQL of what the innermost LET has bound. */
  private String subject = "";

  SqlText(Speller speller, List<String> operands) {
    this.speller = speller;
    this.operands = operands;
  }

  /** What an operator's {@code unparse} does. */
  static void write(SqlWriter writer, SqlCall call, Dialect dialect, Spelling spelling) {
    Speller speller = Interop.of(dialect).speller(dialect, writer.getDialect());
    List<String> operands = new ArrayList<>();
    boolean exact = speller != null && call.getFunctionQuantifier() == null;
    for (SqlNode operand : call.getOperandList()) {
      SqlString sql = operand.toSqlString(writer.getDialect());
      // Parameters are known by their order, which text that is copied may change.
      exact &= sql.getDynamicParameters() == null;
      operands.add(sql.getSql());
    }
    String text = exact ? spelling.of(requireNonNull(speller), operands) : null;
    if (text == null) {
      throw SqlError.unsupported(
          "writing " + call.getOperator().getName() + " in the SQL of this database");
    }
    writer.literal(bounded(text));
  }

  static boolean isDefault(Ordering ordering, DataType type) {
    boolean plain = Carriers.equatesAlike(type, ordering);
    return plain || (type.isOrdered() && ordering.equals(type.ordering(Collation.DEFAULT)));
  }

  private static String required(@Nullable String sql, Object what) {
    if (sql == null) {
      throw SqlError.unsupported("writing " + what + " in the SQL of this database");
    }
    return sql;
  }

  private static String bounded(String sql) {
    return required(sql.length() > LONGEST ? null : sql, "so long an expression");
  }

  String of(RexNode node) {
    return bounded(spell(node));
  }

  private String spell(RexNode node) {
    DataType type = Exprs.typeOf(node);
    if (node instanceof RexInputRef operand) {
      return required(speller.typed(operands.get(operand.getIndex()), type), type);
    }
    Expr expr = (Expr) node;
    Operation operation = expr.operation();
    List<RexNode> parts = expr.getOperands();
    if (operation instanceof Operation.Constant constant) {
      return required(speller.constant(constant.value(), type), type);
    } else if (operation instanceof Operation.Invoke call) {
      return required(speller.call(call, all(parts)), call.routine().name());
    } else if (operation instanceof Operation.Compare compare) {
      return compared(compare.ordering(), expr)
          + (" " + compare.comparison().symbol() + " " + of(parts.get(1)) + ")");
    } else if (operation instanceof Operation.InList list) {
      return compared(list.ordering(), expr) + " IN (" + joined(", ", Util.skip(parts)) + "))";
    }
    return required(control((Operation.Control) operation, expr), operation);
  }

  private String compared(Ordering ordering, Expr comparison) {
    RexNode first = comparison.operand(0);
    return "(" + ordered(new Key(first, ordering, false, false));
  }

  private String ordered(Key key) {
    boolean plain = isDefault(key.ordering(), Exprs.typeOf(key.value()));
    return required(plain ? of(key.value()) : null, "a collation");
  }

  private @Nullable String control(Operation.Control control, Expr expr) {
    List<RexNode> parts = expr.getOperands();
    return switch (control) {
      case AND, OR -> "(" + joined(" " + control + " ", parts) + ")";
      case NOT -> "(NOT " + of(parts.get(0)) + ")";
      case IS_NULL -> "(" + of(parts.get(0)) + " IS NULL)";
      case IS_TRUE -> "(" + of(parts.get(0)) + " IS TRUE)";
      case COALESCE -> "COALESCE(" + joined(", ", parts) + ")";
      case CASE -> {
        StringBuilder sql = new StringBuilder("CASE");
        for (int i = 0; i + 1 < parts.size(); i += 2) {
          sql.append(" WHEN " + of(parts.get(i)) + " THEN " + of(parts.get(i + 1)));
        }
        yield sql + " ELSE " + of(Util.last(parts)) + " END";
      }
      case LET -> {
        String outer = subject;
        subject = of(parts.get(0));
        String body = of(parts.get(1));
        subject = outer;
        yield body;
      }
      case SUBJECT -> subject;
      case RECHECK -> of(parts.get(0));
      case RELABEL -> speller.typed(of(parts.get(0)), expr.dataType());
      // This one is the early copy of a condition that is tested again later.
      case TRY -> parts.size() == 2 && parts.get(1).isAlwaysTrue() ? "(1 = 1)" : null;
      default -> null;
    };
  }

  String of(AggregateUse use) {
    use.distinct().forEach(this::ordered);
    String order =
        use.order().stream()
            .map(
                key ->
                    ordered(key)
                        + (key.descending() ? " DESC" : "")
                        + (key.nullsFirst() ? " NULLS FIRST" : " NULLS LAST"))
            .collect(Collectors.joining(", "));
    RexNode filter = use.filter();
    return required(speller.aggregate(use.call()), use.call().routine().name())
        + (use.distinct().isEmpty() ? "(" : "(DISTINCT ")
        + (use.arguments().isEmpty() ? "*" : joined(", ", use.arguments()))
        + (order.isEmpty() ? ")" : " ORDER BY " + order + ")")
        + (filter == null ? "" : " FILTER (WHERE " + of(filter) + ")");
  }

  private List<String> all(List<RexNode> nodes) {
    return nodes.stream().map(this::of).toList();
  }

  private String joined(String separator, List<RexNode> nodes) {
    return String.join(separator, all(nodes));
  }
}
