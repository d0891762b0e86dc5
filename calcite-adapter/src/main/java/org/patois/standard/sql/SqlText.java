package org.patois.standard.sql;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.interop.Speller;
import org.patois.intrinsic.HypotheticalSets;
import org.patois.plan.AggregateUse;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.session.TextSearch;
import org.patois.standard.call.Identity;
import org.patois.standard.unnest.Reductions;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.type.PseudoTypes;
import org.patois.type.RowValue;

/** Writes an expression whose columns stand for some operands, or refuses with 0A000. */
public final class SqlText {
  /**
   * SQL cannot name a value that is used twice, as that of NULLIF is, so nesting doubles the text.
   */
  private static final int LONGEST = 1_000_000;

  private final Speller speller;
  private final List<String> operands;
  private final Surroundings surroundings;

  /** The SQL of what the innermost LET has bound. */
  private String subject = "";

  /** The name of the element in the innermost ANY or ALL, and how many such names there are. */
  private @Nullable String element;

  private int elementNames;

  /** Writes what an expression reads besides its operands. */
  interface Surroundings {
    /** Takes a parameter, a variable or a sub-query, and the SQL of its operands. */
    String of(Expr expr, List<String> operands);
  }

  public SqlText(Speller speller, List<String> operands) {
    this(
        speller,
        operands,
        (expr, none) -> {
          throw refusal(expr);
        });
  }

  SqlText(Speller speller, List<String> operands, Surroundings surroundings) {
    this.speller = speller;
    this.operands = operands;
    this.surroundings = surroundings;
  }

  static SqlError refusal(Object what) {
    return SqlError.unsupported("writing " + what + " in the SQL of this database");
  }

  public static <T> T required(@Nullable T sql, Object what) {
    if (sql == null) {
      throw refusal(what);
    }
    return sql;
  }

  static String bounded(String sql) {
    return required(sql.length() > LONGEST ? null : sql, "so long an expression");
  }

  public String of(RexNode node) {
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
      return call(call, parts);
    } else if (operation instanceof Operation.Compare compare
        && compare.ordering() instanceof Identity) {
      return compared(
          compare.ordering(),
          expr,
          compare.comparison().symbol()
              + " "
              + ordered(of(parts.get(1)), compare.ordering(), parts.get(1)));
    } else if (operation instanceof Operation.Compare compare) {
      return compared(
          compare.ordering(), expr, compare.comparison().symbol() + " " + of(parts.get(1)));
    } else if (operation instanceof Operation.InList list) {
      return parts.size() == 1
          ? "(1 = 0)"
          : compared(list.ordering(), expr, "IN (" + joined(", ", Util.skip(parts)) + ")");
    }
    return operation instanceof Operation.Control control
        ? required(control(control, expr), operation)
        : surroundings.of(expr, all(parts));
  }

  private String call(Operation.Invoke call, List<RexNode> parts) {
    String name = call.routine().name();
    if (name.equals("$among")) {
      return among(parts);
    } else if (name.equals("$field")) {
      return required(
          speller.field(
              of(parts.get(0)),
              Exprs.typeOf(parts.get(0)),
              (Integer) requireNonNull(Exprs.valueOf(parts.get(1)))),
          "a field of a row");
    }
    List<String> arguments = all(parts);
    return once(required(speller.call(call, arguments), name), parts, arguments);
  }

  /** Checks that a form has not copied an argument which gives another value each time. */
  private static String once(String sql, List<RexNode> parts, List<String> arguments) {
    String given = String.join(" ", arguments);
    for (int i = 0; i < parts.size(); i++) {
      if (Expr.has(parts.get(i), Expr.Trait.VOLATILE)
          && TextSearch.count(sql, arguments.get(i)) > TextSearch.count(given, arguments.get(i))) {
        throw refusal("a volatile call that is read twice");
      }
    }
    return sql;
  }

  /** IN, over the rows that an aggregate has gathered into one value. */
  private String among(List<RexNode> parts) {
    Reductions.Shape shape = (Reductions.Shape) requireNonNull(Exprs.valueOf(parts.get(1)));
    List<RexNode> probes = Util.skip(parts, 2);
    return in(
        all(probes),
        probes,
        shape.orderings(),
        required(speller.gatheredRows(of(parts.get(0)), shape.columns()), "IN over gathered rows"));
  }

  /** Takes the SQL of some values, the values themselves, and a query with a column for each. */
  String in(List<String> sql, List<RexNode> values, List<Ordering> orderings, String query) {
    StringJoiner row = new StringJoiner(", ", "(", ")");
    for (int i = 0; i < orderings.size(); i++) {
      row.add(ordered(sql.get(i), orderings.get(i), values.get(i)));
    }
    return speller.operand(row + " IN (" + query + ")");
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
    DataType type = Exprs.typeOf(value);
    return ordering instanceof Identity
        ? required(speller.exactKey(sql, type, false), "a key of type " + type)
        : required(speller.ordered(sql, ordering, type), "a collation");
  }

  /** ANY or ALL, as a sub-query over the elements. */
  private @Nullable String overElements(Operation.Control quantifier, RexNode array, RexNode test) {
    String values = of(array);
    String elements = speller.elements(values);
    if (elements == null || Expr.has(array, Expr.Trait.VOLATILE)) {
      return null;
    }
    String name = "\"$element" + elementNames++ + "\"";
    String outer = element;
    element = name;
    String body = of(test);
    element = outer;
    return "CASE WHEN %s IS NOT NULL THEN TRUE = %s (SELECT %s FROM (SELECT %s AS %s) AS %<s) END"
        .formatted(values, quantifier, body, elements, name);
  }

  /** ANY or ALL. SQL has its own words if it only compares one value with each element. */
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
        : overElements(quantifier, array, test);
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
      case IS_NULL -> speller.isNull(of(parts.get(0)), Exprs.typeOf(parts.get(0)));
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
      case ELEMENT -> element == null ? null : speller.typed(element, expr.dataType());
      case RECHECK -> of(parts.get(0));
      case RELABEL -> speller.typed(of(parts.get(0)), expr.dataType());
      // This one is the early copy of a condition that is tested again later.
      case TRY -> parts.size() == 2 && parts.get(1).isAlwaysTrue() ? "(1 = 1)" : null;
      default -> null;
    };
  }

  public String of(AggregateUse use) {
    String name = use.call().routine().name();
    if (name.equals("$members")) {
      return required(speller.gathered(all(Util.skip(use.arguments()))), "IN over gathered rows");
    } else if (name.equals("$hypothetical")) {
      return hypothetical(use);
    }
    List<String> arguments =
        use.distinct().isEmpty()
            ? all(use.arguments())
            : use.distinct().stream().map(this::ordered).toList();
    if (arguments.isEmpty() && use.call().routine().isAggregate()) {
      arguments = List.of("*");
    }
    Speller.Use parts =
        new Speller.Use(
            !use.distinct().isEmpty(),
            arguments,
            order(use.order()),
            filter(use),
            all(use.direct()));
    return once(required(speller.aggregate(use.call(), parts), name), use.arguments(), arguments);
  }

  private String filter(AggregateUse use) {
    RexNode filter = use.filter();
    return filter == null ? "" : " FILTER (WHERE " + of(filter) + ")";
  }

  /** Its direct arguments are the question, and the row that is not there. */
  private String hypothetical(AggregateUse use) {
    HypotheticalSets.Question question =
        (HypotheticalSets.Question) requireNonNull(Exprs.valueOf(use.direct().get(0)));
    RexNode row = use.direct().get(1);
    List<RexNode> fields = new ArrayList<>();
    if (Exprs.valueOf(row) instanceof RowValue constant) {
      constant
          .fields()
          .forEach(field -> fields.add(Exprs.constant(constant.get(fields.size()), field.type())));
    } else {
      fields.addAll(((Expr) row).getOperands());
    }
    return "%s(%s) WITHIN GROUP (ORDER BY %s)%s"
        .formatted(question.function(), joined(", ", fields), order(use.order()), filter(use));
  }

  String ordered(Key key) {
    return ordered(of(key.value()), key.ordering(), key.value());
  }

  private String order(List<Key> keys) {
    return keys.stream()
        .map(key -> ordered(key) + direction(key))
        .collect(Collectors.joining(", "));
  }

  static String direction(Key key) {
    return (key.descending() ? " DESC" : "") + (key.nullsFirst() ? " NULLS FIRST" : " NULLS LAST");
  }

  List<String> all(List<RexNode> nodes) {
    return nodes.stream().map(this::of).toList();
  }

  private String joined(String separator, List<RexNode> nodes) {
    return String.join(separator, all(nodes));
  }
}
