package org.patois.flink.plan;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.patois.flink.rewrite.Refusals;
import org.patois.flink.value.Carriers;
import org.patois.flink.worker.Helpers;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.JoinKeys;
import org.patois.plan.Key;
import org.patois.standard.Lowering;
import org.patois.standard.call.Declarations;
import org.patois.type.Ordering;
import org.patois.type.PseudoTypes;

/** Writes joins, with keys on which Flink can hash. */
final class Joins {
  private final Translation translation;
  private final Scalars scalars;

  Joins(Translation translation) {
    this.translation = translation;
    this.scalars = translation.scalars;
  }

  Query join(Join join) {
    JoinKeys keys = JoinKeys.of(join);
    Scalars.Prepared left = side(join.getLeft(), keys.left());
    Scalars.Prepared right = side(join.getRight(), keys.right());
    List<Term> leftTerms = left.query().visible();
    List<Term> rightTerms = right.query().visible();
    List<String> on = new ArrayList<>();
    if (!keys.left().isEmpty()) {
      boolean plain = isPlain(keys, left, right);
      int leftKey = place(key(keys, left, plain), leftTerms);
      on.add("l.c" + leftKey + " = r.c" + place(key(keys, right, plain), rightTerms));
    }
    Query first = Query.select(leftTerms, left.query().from());
    Query second = Query.select(rightTerms, right.query().from());
    List<Term> row = new ArrayList<>(first.row("l").subList(0, left.query().width()));
    row.addAll(second.row("r").subList(0, right.query().width()));

    on.addAll(scalars.conditions(keys.rest().stream().filter(Exprs::isHarmless).toList(), row));
    List<RexNode> risky = keys.rest().stream().filter(test -> !Exprs.isHarmless(test)).toList();
    boolean inner = join.getJoinType() == JoinRelType.INNER;
    if (!inner && !risky.isEmpty()) {
      on.add(guarded(join.getCondition(), row, first, second));
    }
    Query joined =
        Query.select(
            row,
            "FROM %s %s JOIN %s ON %s"
                .formatted(
                    first.as("l"),
                    join.getJoinType().name(),
                    second.as("r"),
                    on.isEmpty() ? "TRUE" : String.join(" AND ", on)));
    return inner ? scalars.filter(joined, risky) : joined;
  }

  private Scalars.Prepared side(RelNode input, List<Key> keys) {
    return scalars.prepare(
        translation.lower(input).unordered(),
        Exprs.map(Key.values(keys), translation.natives::bare));
  }

  private static int place(Term key, List<Term> terms) {
    if (!terms.contains(key)) {
      terms.add(key);
    }
    return terms.indexOf(key);
  }

  /**
   * Whether Flink can compare the keys as they are. It may turn IS NOT DISTINCT FROM into an OR, on
   * which it cannot hash. Of several keys it may hash one side by all and the other by some, and so
   * lose rows.
   */
  private boolean isPlain(JoinKeys keys, Scalars.Prepared left, Scalars.Prepared right) {
    return keys.nullsMatch().equals(List.of(false))
        && translation.natives.compares(
            scalars.carrier(left.values().get(0), left.query().row()),
            scalars.carrier(right.values().get(0), right.query().row()),
            keys.left().get(0).ordering(),
            false);
  }

  /** One term for all the keys of a side. */
  private Term key(JoinKeys keys, Scalars.Prepared side, boolean plain) {
    if (plain) {
      return scalars.term(side.values().get(0), side.query().row());
    }
    List<RexNode> arguments = new ArrayList<>();
    arguments.add(Exprs.internal(keys.left().stream().map(Key::ordering).toList()));
    arguments.add(Exprs.internal(keys.nullsMatch()));
    arguments.addAll(side.values());
    RexNode all = Declarations.call(Helpers.class, "joinKey", arguments, PseudoTypes.ANY);
    return scalars.bytes(all, Ordering.NATURAL, side.query().row());
  }

  /**
   * The whole condition of an outer join as one call, so that it has its own guards. It takes
   * something of each side, so that Flink cannot move it into either.
   */
  private String guarded(RexNode condition, List<Term> row, Query left, Query right) {
    if (Expr.has(condition, Expr.Trait.VOLATILE)) {
      throw Refusals.of("a volatile condition of an outer join");
    }
    return scalars
        .call(
            Lowering.inTurn(Exprs.conjuncts(condition)),
            row,
            List.of(Functions.presence("l", left), Functions.presence("r", right)),
            Carriers.computed(Exprs.typeOf(condition)))
        .sql();
  }
}
