package org.patois.validate.query;

import com.google.common.collect.Iterables;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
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
import org.patois.plan.Exprs;
import org.patois.syntax.Form;
import org.patois.syntax.Phrase;
import org.patois.syntax.SelectItem;
import org.patois.type.DataType;
import org.patois.typing.ResultUse;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.expression.NameBinder;
import org.patois.validate.scope.Attribute;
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

  public final List<Item> items = new ArrayList<>();
  private final Binding binding;

  /** The columns that a term has named. */
  private final BitSet keys = new BitSet();

  /** The columns that a term of GROUP BY has named or repeated. */
  final BitSet grouped = new BitSet();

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
    if (Form.of(source) == Form.STAR || Form.of(source) == Form.ALL_FIELDS) {
      if (binding.cockroach && item.alias != null) {
        throw SqlState.SYNTAX_ERROR.error("\"%s\" cannot be aliased", item.valueText);
      }
      return new NameBinder(scope)
          .expand((Phrase) source).stream()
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
    String name = item.alias;
    Typed value;
    if (binding.sqlite && source instanceof SqlIdentifier identifier) {
      Attribute column = new NameBinder(scope).column(identifier);
      value = column.value();
      name = name != null ? name : Exprs.isConstant(value.rex()) ? item.valueText : column.name();
    } else {
      value = typing.favour(scope.expressions().value(source, desired), desired);
      name = name != null ? name : binding.sqlite ? item.valueText : Labels.of(source, binding);
    }
    String inner =
        item.alias == null
                && binding.sqlite
                && uncollated(binding, source) instanceof SqlIdentifier column
            ? Util.last(column.names)
            : name;
    return List.of(
        new Item(
            inner,
            name,
            value,
            typing.settle(value),
            source,
            item.alias != null || !binding.sqlite));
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
            && !binding.sqlite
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
    Integer position = integerIn(term, binding);
    if (position == null) {
      if (!binding.sqlite
          && Set.of(Form.NUMBER, Form.STRING, Form.NULL, Form.BOOLEAN, Form.BITS)
              .contains(Form.of(term))
          && !(binding.cockroach && Form.of(term) == Form.NULL)) {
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

  /** The value of an integer literal, which in SQLite may have any number of signs. */
  private static @Nullable Integer integerIn(SqlNode term, Binding binding) {
    if (binding.sqlite
        && term instanceof Phrase sign
        && sign.form() == Form.OPERATOR
        && sign.operandCount() == 1
        && Set.of("+", "-").contains(sign.word())) {
      Integer value = integerIn(sign.get(0), binding);
      return value == null || sign.word().equals("+") ? value : Integer.valueOf(-value);
    } else if (!(term instanceof Phrase number && number.form() == Form.NUMBER)) {
      return null;
    } else {
      Object value = Exprs.valueOf(binding.typing.literal(Form.NUMBER, number.word()).rex());
      if (binding.sqlite
          && value instanceof Long whole
          && (whole == Integer.MIN_VALUE || (whole < 0 && !number.word().startsWith("-")))) {
        // Its digits, without the sign, pass 31 bits.
        return null;
      }
      return value instanceof Integer || value instanceof Long
          ? Ints.tryParse(value.toString())
          : Ints.tryParse(number.word());
    }
  }

  static String ordinal(int number) {
    int last = number % 10;
    return number
        + (last == 0 || last > 3 || number / 10 % 10 == 1
            ? "th"
            : List.of("st", "nd", "rd").get(last - 1));
  }

  /** In SQLite a term may put COLLATE on a position or an alias. */
  public static SqlNode uncollated(Binding binding, SqlNode term) {
    return binding.sqlite && term instanceof Phrase collate && collate.form() == Form.COLLATE
        ? uncollated(binding, collate.get(0))
        : term;
  }

  static Typed recollated(Binding binding, SqlNode term, Typed value) {
    return binding.sqlite && term instanceof Phrase collate && collate.form() == Form.COLLATE
        ? binding.typing.collate(value, collate.word())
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
    if (binding.cockroach && Expr.has(value.rex(), Expr.Trait.RETURNS_SET)) {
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

  /** In PostgreSQL a literal that rows are sorted or told apart by has become text. */
  public List<Query.Output> outputs(boolean distinct) {
    List<Query.Output> outputs = new ArrayList<>();
    for (Item item : items) {
      outputs.add(
          new Query.Output(
              item.name,
              item.label,
              item.value.with(new RexInputRef(outputs.size(), item.value.type())),
              !binding.cockroach && !binding.sqlite && (distinct || keys.get(outputs.size()))
                  ? item.value
                  : item.written));
    }
    return outputs;
  }

  public List<RexNode> values() {
    return Typed.rexes(items.stream().map(Item::value).toList());
  }
}
