package org.patois.validate.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.typing.Typed;
import org.patois.typing.Typing;

/** Builds expressions that use a value several times and evaluate it once. */
public final class Once {
  private Once() {}

  public static Typed of(Typing typing, Typed value, UnaryOperator<Typed> body) {
    if (value.fields() != null) {
      return ofRows(typing, List.of(value), rows -> body.apply(rows.get(0)));
    } else if (value.isUntyped() || Exprs.isTrivial(value.rex())) {
      return body.apply(value);
    }
    return let(value, body.apply(value.with(Expr.of(Operation.Control.SUBJECT, value.type()))));
  }

  /**
   * For rows, which are compared field by field. Only volatile ones are held in a variable, so that
   * rules still see the columns in the others.
   */
  static Typed ofRows(Typing typing, List<Typed> values, Function<List<Typed>, Typed> body) {
    if (values.stream()
        .noneMatch(value -> value.type().isRow() && Expr.has(value.rex(), Expr.Trait.VOLATILE))) {
      return body.apply(values);
    }
    Typed held = typing.row(values.stream().filter(Once::isHeld).toList(), List.of());
    Typed subject = Typed.of(Expr.of(Operation.Control.SUBJECT, held.type()));
    List<Typed> standIns = new ArrayList<>();
    int next = 0;
    for (Typed value : values) {
      standIns.add(isHeld(value) ? standIn(typing, value, typing.field(subject, next++)) : value);
    }
    return let(held, body.apply(standIns));
  }

  /** A value that reads an enclosing variable is held too, since the new one would hide it. */
  private static boolean isHeld(Typed value) {
    return Expr.has(value.rex(), Expr.Trait.VOLATILE)
        || Expr.has(value.rex(), Expr.Trait.OPEN_SUBJECT);
  }

  private static Typed standIn(Typing typing, Typed value, Typed held) {
    List<Typed> written = value.fields();
    if (written == null) {
      return value.with(held.rex());
    }
    List<Typed> fields = new ArrayList<>();
    for (Typed field : written) {
      fields.add(isHeld(field) ? standIn(typing, field, typing.field(held, fields.size())) : field);
    }
    return value.with(held.rex()).withFields(fields);
  }

  private static Typed let(Typed value, Typed result) {
    return result.with(Expr.of(Operation.Control.LET, result.type(), value.rex(), result.rex()));
  }
}
