package org.patois.rules;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Index;
import org.patois.catalog.TableDefinition;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.IndexPath;
import org.patois.plan.IndexProbe;
import org.patois.plan.Key;
import org.patois.plan.KeyTest;
import org.patois.plan.Slot;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/** Matches facts to the indexes of one table. */
final class TableIndexes {
  /** The promise of a probe that finds one row or so. */
  private static final int EXACT = 1000;

  /** With their expressions in the form that those of a query have by now. */
  final List<Index> indexes = new ArrayList<>();

  private final Dialect dialect;
  private final Session session;

  TableIndexes(TableDefinition table, Dialect dialect, Session session) {
    this.dialect = dialect;
    this.session = session;
    UnaryOperator<RexNode> simplify =
        value ->
            value instanceof Expr
                ? FactFinder.bare(
                    InSetRule.apply(
                        LikeRule.apply(new FoldConstantsRule(session, false).fold(value), dialect)),
                    dialect)
                : value;
    for (Index index : table.indexes()) {
      if (index.predicate() == null
          && Iterables.all(index.keys(), key -> key.value() instanceof RexInputRef)) {
        indexes.add(index);
      } else if (index.holdsRows() && !Expr.anyHas(index.expressions(), Expr.Trait.READS_CONTEXT)) {
        // What reads a setting is left out: it may have had another value when its row was stored.
        indexes.add(index.map(simplify));
      }
    }
  }

  /** A quick test, which is false only if no index can serve some conditions. */
  static boolean mayServe(TableDefinition table, List<RexNode> conditions) {
    BitSet read = Exprs.columns(conditions);
    for (Index index : table.indexes()) {
      if (index.predicate() != null
          || !(index.keys().get(0).value() instanceof RexInputRef column)
          || read.get(column.getIndex())) {
        return !conditions.isEmpty();
      }
    }
    return false;
  }

  /** The ways to the rows of which some facts hold, the most promising first. */
  List<IndexPath> paths(List<Fact> facts) {
    return paths(null, facts, List.of());
  }

  /** The ways that use what a partner offers. */
  List<IndexPath> paths(@Nullable Slot partner, List<Fact> offered, List<Fact> own) {
    List<Fact.Tested> known = tested(offered, tested(own, List.of(), false), true);
    List<List<IndexProbe>> ways = new ArrayList<>();
    for (Index index : indexes) {
      IndexProbe probe = probe(index, known);
      if (probe != null && (index.predicate() != null || !Iterables.isEmpty(probe.tests()))) {
        ways.add(List.of(probe));
      }
    }
    for (Fact fact : Iterables.concat(offered, own)) {
      List<IndexProbe> union = fact instanceof Fact.Either or ? cover(indexes, or, known) : null;
      if (union != null) {
        ways.add(union);
      }
    }
    if (partner != null) {
      ways.removeIf(way -> way.stream().noneMatch(probe -> uses(probe, offered)));
    }
    ways.sort(Comparator.comparingInt(way -> -promise(way)));
    return ways.stream()
        .limit(!ways.isEmpty() && promise(ways.get(0)) == EXACT ? 1 : ways.size())
        .map(way -> new IndexPath(partner, way))
        .toList();
  }

  /** The narrowest parts of one index that have all the rows; null if it lacks some. */
  @Nullable List<IndexProbe> parts(Index index, List<Fact> facts) {
    List<Fact.Tested> known = tested(facts, List.of(), false);
    IndexProbe plain = probe(index, known);
    List<IndexProbe> best = plain == null ? null : List.of(plain);
    for (Fact fact : facts) {
      List<IndexProbe> union =
          fact instanceof Fact.Either or ? cover(List.of(index), or, known) : null;
      if (union != null && (best == null || promise(union) >= promise(best))) {
        best = union;
      }
    }
    return best;
  }

  /** The plain facts among some, before or after others. Of two equalities, the first is used. */
  private static List<Fact.Tested> tested(
      List<Fact> facts, List<Fact.Tested> others, boolean first) {
    List<Fact.Tested> all = new ArrayList<>();
    Iterables.addAll(all, Iterables.filter(facts, Fact.Tested.class));
    all.addAll(first ? all.size() : 0, others);
    return all;
  }

  /** Probes for all the branches of an OR; null if one of them narrows no index. */
  private @Nullable List<IndexProbe> cover(
      List<Index> candidates, Fact.Either or, List<Fact.Tested> outside) {
    List<IndexProbe> union = new ArrayList<>();
    for (List<Fact> branch : or.branches()) {
      Session.checkRunning();
      List<Fact.Tested> known = tested(branch, outside, false);
      List<IndexProbe> best = null;
      for (Index index : candidates) {
        IndexProbe probe = probe(index, known);
        if (probe != null
            && uses(probe, branch)
            && (best == null || promise(probe) > promise(best))) {
          best = List.of(probe);
        }
      }
      for (Fact.Either inner : Iterables.filter(branch, Fact.Either.class)) {
        List<IndexProbe> finer = cover(candidates, inner, known);
        if (finer != null && (best == null || promise(finer) > promise(best))) {
          best = finer;
        }
      }
      if (best == null) {
        return null;
      }
      union.addAll(best);
    }
    return union;
  }

  private static boolean uses(IndexProbe probe, List<Fact> facts) {
    return Iterables.any(probe.tests(), test -> Fact.include(facts, test));
  }

  /** The search that the facts allow, perhaps of everything; null if the index lacks some rows. */
  private @Nullable IndexProbe probe(Index index, List<Fact.Tested> facts) {
    RexNode predicate = index.predicate();
    List<RexNode> guards =
        predicate == null ? List.of() : new Implication(facts, dialect, session).guards(predicate);
    if (guards == null) {
      return null;
    }
    List<KeyTest> equalities = new ArrayList<>();
    List<KeyTest> limits = new ArrayList<>();
    for (Key key : index.keys()) {
      KeyTest equality = null;
      for (Fact.Tested fact : facts) {
        KeyTest test = fact.test();
        if (!fact.subject().equals(key.value()) || !fact.comparesBy(key.ordering())) {
          continue;
        } else if (!test.isEquality()) {
          limits.add(test);
        } else if (equality == null || (test.isSingle() && !equality.isSingle())) {
          equality = test;
        }
      }
      if (equality == null) {
        break;
      }
      equalities.add(equality);
      limits.clear();
    }
    return new IndexProbe(index.name(), index.keys(), equalities, limits, guards);
  }

  /** A guess at how few rows are found. It only says what to try first: real sizes decide. */
  int promise(List<IndexProbe> probes) {
    int least = EXACT;
    for (IndexProbe probe : probes) {
      least = Math.min(least, promise(probe));
    }
    return probes.size() > 1 ? Math.min(least, EXACT - 1) : least;
  }

  private int promise(IndexProbe probe) {
    Index index =
        indexes.stream()
            .filter(known -> known.name().equals(probe.index()))
            .findAny()
            .orElseThrow();
    boolean exact =
        index.isUnique()
            && probe.guards().isEmpty()
            && probe.equalities().size() == index.keys().size();
    int promise = index.predicate() == null ? 0 : 1;
    for (KeyTest test : probe.equalities()) {
      exact &= test.isSingle() && !((KeyTest.OneOf) test).nullMatches();
      promise += test.isSingle() ? 10 : 6;
    }
    int limits = (int) probe.limits().stream().filter(t -> !(t instanceof KeyTest.NotNull)).count();
    return exact ? EXACT : promise + 2 * Math.min(limits, 2);
  }
}
