package org.patois.validate.query;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Litmus;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.plan.Expr;
import org.patois.syntax.Collate;
import org.patois.syntax.Literal;
import org.patois.syntax.SelectItem;
import org.patois.syntax.Star;
import org.patois.type.DataType;
import org.patois.typing.ResultUse;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.expression.NameBinder;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Scope;

/** The result columns of a SELECT or RETURNING, which ORDER BY and GROUP BY can refer to. */
public final class SelectList {
  /**
   * A result column.
   *
   * @param named whether a bare name in ORDER BY can mean it
   */
  public record Item(
      String name,
      String label,
      Typed written,
      Typed value,
      @Nullable SqlNode source,
      boolean named) {}

  private final List<Item> items = new ArrayList<>();
  private final Binding binding;

  /** The columns that a term has named. */
  private final BitSet keys = new BitSet();

  /** The columns that a term of GROUP BY has named or repeated. */
  private final BitSet grouped = new BitSet();

  public SelectList(Scope scope, List<SelectItem> written, List<@Nullable DataType> desired) {
    this.binding = scope.binding;
    for (SelectItem item : written) {
      Binding.within(
          item,
          () -> items.addAll(expand(scope, item, Iterables.get(desired, items.size(), null))));
    }
  }

  private List<Item> expand(Scope scope, SelectItem item, @Nullable DataType desired) {
    SqlNode source = item.value();
    Typing typing = binding.typing;
    if (Star.expands(source)) {
      if (binding.has(Habit.STAR_REFUSES_ALIAS) && item.alias() != null) {
        throw SqlState.SYNTAX_ERROR.error("\"%s\" cannot be aliased", item.valueText());
      }
      return new NameBinder(scope)
          .expand(source).stream()
              .map(
                  column ->
                      new Item(
                          column.name(),
                          column.name(),
                          column.value(),
                          typing.settle(column.value()),
                          null,
                          true))
              .toList();
    }
    return List.of(binding.rules.selects().item(item, desired, scope));
  }

  public List<Item> items() {
    return Collections.unmodifiableList(items);
  }

  boolean isGrouped(int index) {
    return grouped.get(index);
  }

  /** Types the columns again, once it is known how they reach their reader. */
  void handOver(ResultUse use) {
    items.replaceAll(
        item ->
            use == ResultUse.INLINED
                    && item.source != null
                    && !(item.source instanceof SqlIdentifier)
                ? item
                : new Item(
                    item.name,
                    item.label,
                    item.written,
                    binding.typing.resultColumn(item.written, item.value, use),
                    item.source,
                    item.named));
  }

  /** The column that a bare name means, or -1. */
  int byName(SqlNode term, String clause) {
    int found = -1;
    for (int i = 0;
        term instanceof SqlIdentifier name && name.isSimple() && i < items.size();
        i++) {
      Item item = items.get(i);
      if (item.named && binding.profile.sameName(item.name, name.getSimple())) {
        if (found >= 0
            && !binding.has(Habit.FIRST_OF_LIKE_ALIASES_WINS)
            && !items.get(found).value.rex().equals(item.value.rex())) {
          throw Binding.at(
              term,
              SqlState.AMBIGUOUS_COLUMN.error("%s \"%s\" is ambiguous", clause, name.getSimple()));
        }
        found = found < 0 ? i : found;
      }
    }
    return found;
  }

  /** The column with the same expression, or -1. Sub-queries are the same if spelled alike. */
  int byValue(SqlNode term, RexNode value) {
    boolean spelled = Expr.has(value, Expr.Trait.SUB_QUERY);
    return Iterables.indexOf(
        items,
        item ->
            item.value.rex().equals(value)
                || (spelled && term.equalsDeep(item.source, Litmus.IGNORE)));
  }

  /** The column that a number means, or -1 if the term is no number. Terms count from 0. */
  public static int byPosition(
      Binding binding, SqlNode term, int width, String clause, int termIndex) {
    Integer position = binding.rules.selects().position(term, binding.typing);
    if (position == null) {
      if (!binding.has(Habit.ANY_CONSTANT_IS_A_KEY)
          && term instanceof Literal literal
          && literal.kind() != Literal.Kind.BYTES
          && !(binding.has(Habit.NULL_IS_A_KEY) && Literal.is(term, Literal.Kind.NULL))) {
        throw Binding.at(term, SqlState.SYNTAX_ERROR.error("non-integer constant in %s", clause));
      }
      return -1;
    } else if (position < 1 || position > width) {
      throw Binding.at(
          term,
          binding.error(
              Problem.POSITION_OUT_OF_RANGE, clause, position, ordinal(termIndex + 1), width));
    }
    return position - 1;
  }

  /** A number as in "the 2nd term". */
  public static String ordinal(int number) {
    int last = number % 10;
    return number
        + (last == 0 || last > 3 || number / 10 % 10 == 1
            ? "th"
            : List.of("st", "nd", "rd").get(last - 1));
  }

  /** The position or alias within a term, where the engine lets COLLATE stand on one. */
  public static SqlNode uncollated(Binding binding, SqlNode term) {
    return binding.has(Habit.COLLATE_ON_POSITIONS_AND_ALIASES) && term instanceof Collate collate
        ? uncollated(binding, collate.value())
        : term;
  }

  static Typed recollated(Binding binding, SqlNode term, Typed value) {
    return binding.has(Habit.COLLATE_ON_POSITIONS_AND_ALIASES) && term instanceof Collate collate
        ? binding.typing.collate(value, collate.collation())
        : value;
  }

  /** The value of a term of ORDER BY, GROUP BY or DISTINCT ON. */
  public Typed term(Scope scope, SqlNode term, String clause, int termIndex) {
    SqlNode bare = uncollated(binding, term);
    boolean columnFirst =
        scope.clause() == Clause.GROUP_BY
            && bare instanceof SqlIdentifier name
            && !new NameBinder(scope)
                .named(scope.frame().source().columns(), Util.last(name.names))
                .isEmpty();
    int index = columnFirst ? -1 : byName(bare, clause);
    index = index >= 0 ? index : byPosition(binding, bare, items.size(), clause, termIndex);
    if (index >= 0) {
      markKey(index, scope);
      return recollated(binding, term, items.get(index).value);
    }
    Typed value = scope.expressions().settled(term);
    if (binding.has(Habit.NO_SETS_IN_KEYS) && Expr.has(value.rex(), Expr.Trait.RETURNS_SET)) {
      throw Binding.at(term, binding.error(Problem.MISPLACED_SET, clause));
    }
    index = byValue(term, value.rex());
    if (index >= 0 && items.get(index).value.derivation().equals(value.derivation())) {
      markKey(index, scope);
    }
    return index < 0 ? value : value.with(items.get(index).value.rex());
  }

  private void markKey(int index, Scope scope) {
    keys.set(index);
    if (scope.clause() == Clause.GROUP_BY) {
      grouped.set(index);
    }
  }

  public List<Query.Output> outputs() {
    return outputs(false);
  }

  /** The result columns, of a query that has DISTINCT or not. */
  public List<Query.Output> outputs(boolean distinct) {
    List<Query.Output> outputs = new ArrayList<>();
    for (Item item : items) {
      outputs.add(
          new Query.Output(
              item.name,
              item.label,
              item.value.with(new RexInputRef(outputs.size(), item.value.type())),
              binding.has(Habit.KEYS_SETTLE_LITERALS) && (distinct || keys.get(outputs.size()))
                  ? item.value
                  : item.written));
    }
    return outputs;
  }

  public List<RexNode> values() {
    return Typed.rexes(items.stream().map(Item::value).toList());
  }
}
