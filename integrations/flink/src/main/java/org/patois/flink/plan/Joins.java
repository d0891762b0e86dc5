package org.patois.flink.plan;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.patois.flink.rewrite.Refusals;
import org.patois.flink.value.Carriers;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.JoinKeys;
import org.patois.plan.Key;
import org.patois.standard.Lowering;
import org.patois.type.Ordering;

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
    for (int i = 0; i < keys.left().size(); i++) {
      RexNode a = left.values().get(i);
      RexNode b = right.values().get(i);
      Ordering ordering = keys.left().get(i).ordering();
      List<Term> pair =
          pair(a, left.query().row(), b, right.query().row(), ordering, keys.nullsMatch().get(i));
      on.add("l.c" + place(pair.get(0), leftTerms) + " = r.c" + place(pair.get(1), rightTerms));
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

  /** The two sides of a key, in one form. */
  private List<Term> pair(
      RexNode a,
      List<Term> left,
      RexNode b,
      List<Term> right,
      Ordering ordering,
      boolean nullsMatch) {
    if (nullsMatch) {
      // Flink's planner may turn IS NOT DISTINCT FROM into an OR, on which it cannot hash.
      return List.of(
          orEmpty(scalars.bytes(a, ordering, left)), orEmpty(scalars.bytes(b, ordering, right)));
    }
    return translation.natives.compares(
            scalars.carrier(a, left), scalars.carrier(b, right), ordering, false)
        ? List.of(scalars.term(a, left), scalars.term(b, right))
        : List.of(scalars.bytes(a, ordering, left), scalars.bytes(b, ordering, right));
  }

  /** No value's key is empty. */
  private static Term orEmpty(Term bytes) {
    return bytes.from("COALESCE(" + bytes.sql() + ", CAST(x'' AS BYTES))");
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
