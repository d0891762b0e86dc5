package org.patois.rules;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.Exprs;

/**
 * What share of the pairs of rows of two sets of tables have equal keys. A class of {@link
 * EqualValues} counts once, however many of its equalities were written.
 */
final class KeyShares {
  private final Estimates estimates;
  private final List<Keys> classes = new ArrayList<>();
  private final List<Composite> composites = new ArrayList<>();

  /** One table's value in a class, over that table's row. */
  private record Value(int table, RexNode value, Spread spread) {}

  /** A class, with its values in rising order of their distinct counts. */
  private record Keys(long tables, boolean areText, List<Value> values) {
    boolean span(long left, long right) {
      return (tables & left) != 0 && (tables & right) != 0;
    }

    /** Once the values in a set are equated, only those of the narrowest remain. */
    Value narrowest(long set) {
      int at = 0;
      while ((set & 1L << values.get(at).table) == 0) {
        at++;
      }
      return values.get(at);
    }
  }

  /** Two tables that share several classes, which then make one key. */
  private record Composite(long tables, BitSet classes, double share) {}

  KeyShares(
      JoinRegion region, List<EqualValues> equals, List<RelNode> tables, Estimates estimates) {
    this.estimates = estimates;
    for (EqualValues equal : equals) {
      List<Value> values = new ArrayList<>();
      for (EqualValues.Member member : equal.members()) {
        RexNode value = region.local(member.value(), member.table());
        values.add(
            new Value(member.table(), value, estimates.spread(tables.get(member.table()), value)));
      }
      values.sort(Comparator.comparingDouble(value -> value.spread.distinct()));
      boolean areText = Exprs.typeOf(values.get(0).value).valueClass() == String.class;
      classes.add(new Keys(tablesOf(equal), areText, values));
    }
    for (int a = 0; a < tables.size(); a++) {
      for (int b = 0; b < a; b++) {
        addComposite(a, b, tables);
      }
    }
    composites.sort(Comparator.comparingInt(key -> -key.classes.cardinality()));
  }

  static long tablesOf(EqualValues equal) {
    long tables = 0;
    for (EqualValues.Member member : equal.members()) {
      tables |= 1L << member.table();
    }
    return tables;
  }

  private void addComposite(int a, int b, List<RelNode> tables) {
    if (count(1L << a, 1L << b) < 2) {
      return;
    }
    BitSet shared = new BitSet();
    List<RexNode> firsts = new ArrayList<>();
    List<RexNode> seconds = new ArrayList<>();
    for (int i = 0; i < classes.size(); i++) {
      if (classes.get(i).span(1L << a, 1L << b)) {
        shared.set(i);
        firsts.add(classes.get(i).narrowest(1L << a).value);
        seconds.add(classes.get(i).narrowest(1L << b).value);
      }
    }
    double share = estimates.matching(tables.get(a), firsts, tables.get(b), seconds);
    composites.add(new Composite(1L << a | 1L << b, shared, share));
  }

  int count(long left, long right) {
    int count = 0;
    for (Keys keys : classes) {
      count += keys.span(left, right) ? 1 : 0;
    }
    return count;
  }

  boolean areNumbers(long left, long right) {
    for (Keys keys : classes) {
      if (keys.areText && keys.span(left, right)) {
        return false;
      }
    }
    return true;
  }

  /** Where joins have picked a few of a wide range of keys, those are mostly the ones in use. */
  private Spread aimed(Spread keys, JoinTree side, Spread others) {
    return 2 * side.rows() < keys.distinct() && estimates.overlap(keys, others) < 1
        ? keys.atMost(side.rows()).withoutOrigin()
        : keys;
  }

  double share(JoinTree streamed, JoinTree hashed) {
    long left = streamed.tables();
    long right = hashed.tables();
    double share = 1;
    BitSet counted = new BitSet();
    for (Composite key : composites) {
      if ((key.tables & left) != 0
          && (key.tables & right) != 0
          && !key.classes.intersects(counted)) {
        share *= key.share;
        counted.or(key.classes);
      }
    }
    for (int i = 0; i < classes.size(); i++) {
      Keys keys = classes.get(i);
      if (keys.span(left, right) && !counted.get(i)) {
        Spread a = keys.narrowest(left).spread;
        Spread b = keys.narrowest(right).spread;
        share *= estimates.matching(aimed(a, streamed, b), aimed(b, hashed, a));
      }
    }
    return share;
  }
}
