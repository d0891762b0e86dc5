package org.patois.interop;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.function.Routine;
import org.patois.plan.AggregateUse;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.session.Session;
import org.patois.type.CodePointCollation;
import org.patois.type.DataType;
import org.patois.type.Ordering;
import org.patois.typing.Dialect;

/** Translates expressions into terms, as far as another system accepts them. */
public final class Terms {
  /** Other parsers limit the depth of an expression, and the arguments of a function. */
  private static final int MAX_SIZE = 200;

  private static final int MAX_LIST = 2000;
  private static final int MAX_ARGUMENTS = 99;

  /**
   * SQL cannot name a value that is used twice, as that of BETWEEN is, so nesting doubles the text.
   * What would grow by more than this factor stays here.
   */
  private static final int MAX_GROWTH = 4;

  private static final int MAX_PATTERN = 1000;

  private final Dialect dialect;
  private final Interop interop;
  private final Session session;
  private final IntFunction<Term> columns;
  private final Predicate<Term> accepted;

  /** What the innermost LET has bound. */
  private @Nullable Term subject;

  /** The size of the expression being translated, as far as it has been read, and its bound. */
  private int sizeRead;

  private int maxSize;

  /** Takes the term for each column, and a test of one term whose operands have passed it. */
  public Terms(
      Dialect dialect, Session session, IntFunction<Term> columns, Predicate<Term> accepted) {
    this.dialect = dialect;
    this.interop = Interop.of(dialect);
    this.session = session;
    this.columns = columns;
    this.accepted = accepted;
  }

  /** Null where there is no term with exactly that meaning. */
  public @Nullable Term of(RexNode node) {
    sizeRead = 0;
    maxSize = Expr.operationOf(node) instanceof Operation.InList ? MAX_LIST : MAX_SIZE;
    Term term = Expr.has(node, Expr.Trait.VOLATILE) ? null : translate(node);
    return term == null || term.size() > MAX_GROWTH * sizeRead ? null : term;
  }

  /** The term of a key, if the other system tells its values apart and orders them as we do. */
  public @Nullable Term of(Key key) {
    Term term = of(key.value());
    return term != null && isComparable(term.kind(), key.ordering()) ? term : null;
  }

  /** The term of an aggregate. Its detail is its name, with {@code distinct} after it if it is. */
  public @Nullable Term of(AggregateUse use) {
    Routine routine = use.call().routine();
    List<Term> operands = all(use.arguments(), this::of);
    boolean compares = !use.distinct().isEmpty() || Set.of("min", "max").contains(routine.name());
    if (operands == null
        || operands.size() > 1
        || !routine.builtIn()
        || use.filter() != null
        || !use.order().isEmpty()
        || !use.direct().isEmpty()
        || (compares && !isComparable(operands.get(0).kind(), use.call().site().collation()))) {
      return null;
    }
    return checked(
        Term.Op.AGGREGATE,
        use.type(),
        operands,
        routine.name() + (use.distinct().isEmpty() ? "" : " distinct"));
  }

  private static @Nullable List<Term> all(
      List<RexNode> nodes, Function<RexNode, @Nullable Term> translation) {
    List<Term> terms = new ArrayList<>();
    for (RexNode node : nodes) {
      Term term = translation.apply(node);
      if (term == null) {
        return null;
      }
      terms.add(term);
    }
    return terms;
  }

  private @Nullable Term checked(
      Term.Op op, DataType type, List<Term> operands, @Nullable Object detail) {
    Term term = new Term(op, Kind.of(type), type, operands, detail);
    return accepted.test(term) ? term : null;
  }

  private @Nullable Term translate(RexNode node) {
    if (node instanceof RexInputRef column) {
      Term term = columns.apply(column.getIndex());
      sizeRead += term.size();
      return term;
    }
    // A relabelling is not spelled out, so it gets room of its own.
    Term term = ++sizeRead > 2 * maxSize ? null : translate((Expr) node);
    return term == null || term.size() > maxSize ? null : term;
  }

  private @Nullable Term translate(Expr expr) {
    Operation operation = expr.operation();
    if (operation instanceof Operation.Constant constant) {
      return constant(constant.value(), expr.dataType());
    } else if (operation == Operation.Control.RELABEL || operation == Operation.Control.RECHECK) {
      return translate(expr.operand(0));
    } else if (operation == Operation.Control.LET) {
      Term outer = subject;
      subject = translate(expr.operand(0));
      Term body = subject == null ? null : translate(expr.operand(1));
      subject = outer;
      return body;
    } else if (operation == Operation.Control.SUBJECT) {
      return subject;
    } else if (operation == Operation.Control.TRY) {
      Term tried = translate(expr.operand(0));
      return tried == null || tried.mayFail() ? null : tried;
    }
    List<Term> operands = all(expr.getOperands(), this::translate);
    if (operands == null) {
      return null;
    } else if (operation instanceof Operation.Compare compare) {
      return comparison(Term.Op.COMPARE, expr, operands, compare.ordering(), compare.comparison());
    } else if (operation instanceof Operation.InList list) {
      return comparison(Term.Op.IN, expr, operands, list.ordering(), null);
    } else if (operation instanceof Operation.Invoke call) {
      return call.routine().builtIn() ? call(expr, call, operands) : null;
    }
    return operation instanceof Operation.Control control ? control(expr, control, operands) : null;
  }

  private @Nullable Term constant(@Nullable Object value, DataType type) {
    Kind kind = Kind.of(type);
    Object neutral = value == null ? null : interop.toNeutral(value, type);
    if (kind == Kind.OPAQUE
        || (value != null && neutral == null)
        || (neutral instanceof Double number && !Double.isFinite(number))
        || (neutral instanceof String text && !isPortable(text))) {
      return null;
    }
    Term term =
        new Term(
            Term.Op.VALUE,
            kind == Kind.DYNAMIC && neutral != null ? Kind.ofDynamic(neutral) : kind,
            type,
            List.of(),
            neutral);
    return accepted.test(term) ? term : null;
  }

  /** A source may refuse NUL, and half a surrogate pair has no UTF-8. */
  private static boolean isPortable(String text) {
    return text.indexOf(0) < 0 && StandardCharsets.UTF_8.newEncoder().canEncode(text);
  }

  private static boolean isComparable(Kind kind, Ordering ordering) {
    Ordering ofText = ordering.ofText();
    return kind == Kind.TEXT || kind == Kind.DYNAMIC
        ? ofText instanceof CodePointCollation
        : kind != Kind.OPAQUE;
  }

  private @Nullable Term comparison(
      Term.Op op, Expr expr, List<Term> operands, Ordering ordering, @Nullable Comparison how) {
    Kind kind =
        operands.stream()
            .filter(term -> term.op() != Term.Op.VALUE)
            .map(Term::kind)
            .max(Comparator.naturalOrder())
            .orElse(Kind.OPAQUE);
    List<Term> alike = operands.stream().map(term -> as(kind, term)).toList();
    return isComparable(kind, ordering)
            && alike.stream()
                .allMatch(
                    term ->
                        term.kind() == kind || (kind == Kind.DYNAMIC && term.kind() != Kind.OPAQUE))
        ? checked(op, expr.dataType(), alike, how)
        : null;
  }

  /** Dynamic integers compare with reals, so such a constant takes the other side's kind. */
  private static Term as(Kind kind, Term term) {
    if (term.op() != Term.Op.VALUE) {
      return term;
    } else if (term.detail() == null) {
      return new Term(term.op(), kind, term.type(), List.of(), null);
    }
    return kind == Kind.FLOAT && term.detail() instanceof Long whole && whole == whole.intValue()
        ? new Term(term.op(), kind, term.type(), List.of(), whole.doubleValue())
        : term;
  }

  private @Nullable Term control(Expr expr, Operation.Control control, List<Term> operands) {
    Kind kind = Kind.of(expr.dataType());
    boolean uniform = true;
    for (int i = 0; i < operands.size(); i++) {
      boolean test = control == Operation.Control.CASE && i % 2 == 0 && i < operands.size() - 1;
      Kind own = operands.get(i).kind();
      uniform &= own != Kind.OPAQUE && (test || own == kind || kind == Kind.DYNAMIC);
    }
    uniform &= control != Operation.Control.COALESCE || operands.size() <= MAX_ARGUMENTS;
    return switch (control) {
      case IS_NULL -> checked(Term.Op.IS_NULL, expr.dataType(), operands, null);
      case AND, OR, NOT, IS_TRUE, CASE, COALESCE ->
          uniform
              ? checked(Term.Op.valueOf(control.name()), expr.dataType(), operands, null)
              : null;
      default -> null;
    };
  }

  private @Nullable Term call(Expr expr, Operation.Invoke call, List<Term> operands) {
    DataType type = expr.dataType();
    String name = call.routine().name();
    if (operands.stream().anyMatch(term -> term.kind() == Kind.OPAQUE)
        || call.spread()
        || operands.size() > MAX_ARGUMENTS) {
      return null;
    } else if (operands.size() == 1
        && Set.of("int8", "text").contains(name)
        && operands.get(0).kind() == Kind.of(type)) {
      return checked(Term.Op.WIDEN, type, operands, null);
    }
    int position = interop.patternPosition(call.routine());
    Term.Like like =
        operands.size() == 2
                && operands.get(position).op() == Term.Op.VALUE
                && operands.get(position).detail() instanceof String text
                && text.length() <= MAX_PATTERN
            ? interop.like(call.routine(), text, dialect, session)
            : null;
    if (like == null) {
      return call.site().collation() instanceof CodePointCollation
          ? checked(Term.Op.CALL, type, operands, name)
          : null;
    }
    Term test = checked(Term.Op.LIKE, type, List.of(operands.get(1 - position)), like);
    return test != null && name.startsWith("!")
        ? checked(Term.Op.NOT, type, List.of(test), null)
        : test;
  }
}
