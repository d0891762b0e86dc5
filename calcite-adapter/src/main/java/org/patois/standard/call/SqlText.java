package org.patois.standard.call;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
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
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.type.PseudoTypes;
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
      String value = operands.get(operand.getIndex());
      return type == PseudoTypes.ANY ? value : required(speller.given(value, type), type);
    }
    Expr expr = (Expr) node;
    Operation operation = expr.operation();
    List<RexNode> parts = expr.getOperands();
    if (operation instanceof Operation.Constant constant) {
      return required(
          type == PseudoTypes.ANY
              ? internal(constant.value())
              : speller.constant(constant.value(), type),
          type);
    } else if (operation instanceof Operation.Invoke call) {
      return required(speller.call(call, all(parts)), call.routine().name());
    } else if (operation instanceof Operation.Compare compare) {
      return compared(
          compare.ordering(), expr, compare.comparison().symbol() + " " + of(parts.get(1)));
    } else if (operation instanceof Operation.InList list) {
      return parts.size() == 1
          ? "(1 = 0)"
          : compared(list.ordering(), expr, "IN (" + joined(", ", Util.skip(parts)) + ")");
    }
    return required(
        operation instanceof Operation.Control control ? control(control, expr) : null, operation);
  }

  /** A flag or a position, which only an intrinsic reads. */
  private static @Nullable String internal(@Nullable Object value) {
    return value == null || value instanceof Boolean || value instanceof Integer
        ? Ascii.toUpperCase(String.valueOf(value))
        : null;
  }

  private String compared(Ordering ordering, Expr comparison, String rest) {
    RexNode first = comparison.operand(0);
    String left = ordered(of(first), ordering, first);
    return speller.operand(left + " " + rest);
  }

  private String ordered(String sql, Ordering ordering, RexNode value) {
    return required(speller.ordered(sql, ordering, Exprs.typeOf(value)), "a collation");
  }

  /** ANY or ALL, if it only compares one value with each element. */
  private @Nullable String quantified(Operation.Control quantifier, RexNode array, RexNode test) {
    return test instanceof Expr expr
            && expr.operation() instanceof Operation.Compare compare
            && compare.comparison() != Comparison.SAME
            && !Expr.has(expr.operand(0), Expr.Trait.OPEN_ELEMENT)
            && Expr.operationOf(Exprs.unlabelled(expr.operand(1))) == Operation.Control.ELEMENT
        ? compared(
            compare.ordering(),
            expr,
            compare.comparison().symbol() + " " + quantifier + " (" + of(array) + ")")
        : null;
  }

  private @Nullable String control(Operation.Control control, Expr expr) {
    List<RexNode> parts = expr.getOperands();
    return switch (control) {
      case AND, OR -> {
        String plain = "(" + joined(" " + control + " ", parts) + ")";
        yield Expr.has(expr, Expr.Trait.MAY_FAIL) ? speller.inTurn(plain) : plain;
      }
      case ANY, ALL -> quantified(control, parts.get(0), parts.get(1));
      case NOT -> "(NOT " + of(parts.get(0)) + ")";
      case IS_NULL -> "(" + of(parts.get(0)) + " IS NULL)";
      case IS_TRUE -> "(" + of(parts.get(0)) + " IS TRUE)";
      case COALESCE ->
          parts.size() == 1 ? of(parts.get(0)) : "COALESCE(" + joined(", ", parts) + ")";
      case CASE -> {
        StringBuilder sql = new StringBuilder("CASE");
        for (int i = 0; i + 1 < parts.size(); i += 2) {
          sql.append(" WHEN " + of(parts.get(i)) + " THEN " + of(parts.get(i + 1)));
        }
        yield sql + " ELSE " + of(Util.last(parts)) + " END";
      }
      case LET -> {
        String outer = subject;
        subject =
            required(
                Expr.has(parts.get(0), Expr.Trait.VOLATILE) ? null : of(parts.get(0)),
                "a volatile call that is read twice");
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
    List<String> arguments =
        use.distinct().isEmpty()
            ? all(use.arguments())
            : use.distinct().stream().map(this::ordered).toList();
    if (arguments.isEmpty() && use.call().routine().isAggregate()) {
      arguments = List.of("*");
    }
    RexNode filter = use.filter();
    return required(
        speller.aggregate(
            use.call(),
            new Speller.Use(
                !use.distinct().isEmpty(),
                arguments,
                order(use.order()),
                filter == null ? "" : " FILTER (WHERE " + of(filter) + ")",
                all(use.direct()))),
        use.call().routine().name());
  }

  private String ordered(Key key) {
    return ordered(of(key.value()), key.ordering(), key.value());
  }

  private String order(List<Key> keys) {
    return keys.stream()
        .map(
            key ->
                ordered(key)
                    + (key.descending() ? " DESC" : "")
                    + (key.nullsFirst() ? " NULLS FIRST" : " NULLS LAST"))
        .collect(Collectors.joining(", "));
  }

  private List<String> all(List<RexNode> nodes) {
    return nodes.stream().map(this::of).toList();
  }

  private String joined(String separator, List<RexNode> nodes) {
    return String.join(separator, all(nodes));
  }
}
