package org.patois.flink.plan;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.flink.rewrite.Refusals;
import org.patois.flink.rewrite.Uses;
import org.patois.flink.value.Carrier;
import org.patois.flink.value.Carriers;
import org.patois.flink.worker.Fold;
import org.patois.flink.worker.Program;
import org.patois.interop.Kind;
import org.patois.plan.AggregateUse;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/**
 * Writes expressions. Flink's rules move a scalar function past the conditions that guard it, so
 * only what is harmless becomes one. The rest is computed by a table function, which stays put.
 */
final class Scalars {
  private final Functions functions;
  private final Natives natives;
  private final Translation translation;

  /** Some expressions, now harmless, and the query that they are over. */
  record Prepared(Query query, List<RexNode> values) {
    /** The keys whose values were prepared. */
    List<Key> keys(List<Key> keys) {
      Iterator<RexNode> next = values.iterator();
      return Key.map(keys, old -> next.next());
    }
  }

  /** The columns that some expressions read, as the arguments of a function. */
  record Arguments(BitSet read, List<Term> row) {
    Arguments(List<RexNode> expressions, List<Term> row) {
      this(Exprs.columns(expressions), row);
    }

    List<Term> terms() {
      return new ArrayList<>(read.stream().mapToObj(row::get).toList());
    }

    /** An expression over the arguments. */
    RexNode over(RexNode expression) {
      Refusals.check(expression);
      return Exprs.renumber(expression, column -> read.get(0, column).cardinality());
    }
  }

  Scalars(Translation translation) {
    this.translation = translation;
    this.functions = translation.functions;
    this.natives = translation.natives;
  }

  /** A harmless expression. */
  Term term(RexNode value, List<Term> row) {
    return Exprs.unlabelled(value) instanceof RexInputRef column
        ? row.get(column.getIndex())
        : as(value, row, carrier(value, row));
  }

  Term as(RexNode value, List<Term> row, Carrier wanted) {
    if (Exprs.unlabelled(value) instanceof RexInputRef column
        && row.get(column.getIndex()).carrier().equals(wanted)) {
      return row.get(column.getIndex());
    }
    // Flink would carry a literal into keys and conditions, where its planner may fail on it.
    return Exprs.isNull(value) && wanted instanceof Carrier.Foreign
        ? new Term(new Term("NULL", wanted).cast(wanted.flinkType()), wanted)
        : call(value, row, List.of(), wanted);
  }

  /** A call that also takes some arguments that it does not read. */
  Term call(RexNode value, List<Term> row, List<Term> unread, Carrier output) {
    Arguments arguments = new Arguments(List.of(value), row);
    List<Term> terms = arguments.terms();
    terms.addAll(unread);
    return functions.value(new Program.Formula(arguments.over(value)), terms, output);
  }

  /** A call of one of the dialect's aggregates: see {@link Fold.Of}. */
  Term aggregate(AggregateUse use, boolean keepsRows, List<RexNode> witnesses, List<Term> row) {
    List<RexNode> read = use.expressions();
    read.addAll(witnesses);
    use.direct().forEach(Refusals::check);
    Arguments arguments = new Arguments(read, row);
    return functions.aggregate(
        new Fold.Of(use.map(arguments::over), keepsRows, Exprs.map(witnesses, arguments::over)),
        arguments.terms(),
        Uses.picksValue(use)
            ? carrier(use.arguments().get(0), row)
            : Carriers.computed(use.type()));
  }

  /** The carrier that a value has if nobody asks for another. */
  Carrier carrier(RexNode value, List<Term> row) {
    if (Exprs.unlabelled(value) instanceof RexInputRef column) {
      return row.get(column.getIndex()).carrier();
    }
    Carrier decimal = new FixedScales(translation.dialect, row).carrier(value);
    DataType type = Exprs.typeOf(value);
    return decimal != null
        ? decimal
        : Carriers.computed(
            type.valueClass() == Object.class ? Exprs.typeOf(Exprs.unlabelled(value)) : type);
  }

  /** A term that Flink groups, or also sorts, as the dialect does a harmless key. */
  Term key(Key key, List<Term> row, boolean sorts) {
    Carrier carrier = carrier(key.value(), row);
    return natives.compares(carrier, key.ordering(), sorts)
        ? term(key.value(), row)
        : bytes(key.value(), key.ordering(), row);
  }

  /**
   * A key for Flink's ranks and its DISTINCT aggregates, which take no bytes. It is always a call,
   * since a rank refuses a column that Flink knows to be constant.
   */
  Term narrowKey(Key key, List<Term> row) {
    Carrier own = carrier(key.value(), row);
    boolean whole =
        Natives.kind(own) == Kind.INTEGER && natives.compares(own, key.ordering(), true);
    return call(
        key.value(),
        row,
        List.of(),
        whole ? own : new Carrier.KeyedAsText(own.type(), key.ordering()));
  }

  Term bytes(RexNode value, Ordering ordering, List<Term> row) {
    return as(value, row, new Carrier.Keyed(Exprs.typeOf(value), ordering));
  }

  /** Harmless conditions. Those that mean the same in Flink are its own, and reach connectors. */
  List<String> conditions(List<RexNode> conditions, List<Term> row) {
    List<String> written = new ArrayList<>();
    List<RexNode> others = new ArrayList<>();
    for (RexNode condition : conditions) {
      String own = natives.condition(condition, row);
      if (own != null) {
        written.add(own);
      } else {
        others.add(condition);
      }
    }
    if (!others.isEmpty()) {
      written.add(term(Exprs.and(others), row).sql());
    }
    return written;
  }

  Query filter(Query input, List<RexNode> conditions) {
    Query rows =
        input.where(
            conditions(conditions.stream().filter(Exprs::isHarmless).toList(), input.row()));
    List<RexNode> risky = conditions.stream().filter(test -> !Exprs.isHarmless(test)).toList();
    return risky.isEmpty() ? rows : compute(rows, risky, List.of());
  }

  /** Computes those of some expressions that are not harmless, as further columns. */
  Prepared prepare(Query input, List<RexNode> values) {
    List<RexNode> risky = new ArrayList<>();
    List<RexNode> harmless = new ArrayList<>();
    for (RexNode value : values) {
      if (!Exprs.isHarmless(value)
          && (!risky.contains(value) || Expr.has(value, Expr.Trait.VOLATILE))) {
        risky.add(value);
      }
      int place = input.carriers().size() + risky.lastIndexOf(value);
      harmless.add(Exprs.isHarmless(value) ? value : new RexInputRef(place, value.getType()));
    }
    return new Prepared(risky.isEmpty() ? input : compute(input, List.of(), risky), harmless);
  }

  private Query compute(Query input, List<RexNode> conditions, List<RexNode> values) {
    List<RexNode> all = Stream.concat(conditions.stream(), values.stream()).toList();
    Arguments arguments = new Arguments(all, input.row());
    return functions.lateral(
        input,
        new Program.Computation(
            Exprs.map(conditions, arguments::over), Exprs.map(values, arguments::over)),
        arguments.terms(),
        values.stream().map(value -> carrier(value, input.row())).toList(),
        translation.isRepeatable(all, input));
  }

  /** The same rows behind a table function, which no rule of Flink's looks past. */
  Query fenced(Query input) {
    return compute(input, List.of(), List.of());
  }

  /**
   * The same rows, whose last column has passed through a table function. Flink's planner gives the
   * results of two windows one name, and fails, unless something else stands between them.
   */
  Query copyLast(Query input) {
    int last = input.carriers().size() - 1;
    Query copied = compute(input, List.of(), List.of(input.column(last)));
    List<Term> row = copied.row();
    row.remove(last);
    return Query.select(row, copied.from()).shaped(input.width(), input.order());
  }

  /** A query of exactly some values, which keeps the order of its input. */
  Query project(Query input, List<RexNode> values) {
    Prepared prepared = prepare(input, values);
    List<Term> row = prepared.query.row();
    List<Term> terms = new ArrayList<>(Lists.transform(prepared.values, value -> term(value, row)));
    List<Key> order = new ArrayList<>();
    for (Key key : input.order()) {
      Term value = term(key.value(), row);
      if (!terms.contains(value)) {
        terms.add(value);
      }
      order.add(key.with(new RexInputRef(terms.indexOf(value), key.value().getType())));
    }
    return Query.select(terms, prepared.query.from()).shaped(values.size(), order);
  }
}
