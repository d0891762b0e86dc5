package org.patois.validate.query;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlWith;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Plans;
import org.patois.plan.Slot;
import org.patois.plan.Spool;
import org.patois.plan.SpoolRead;
import org.patois.syntax.WithItem;
import org.patois.typing.ResultUse;
import org.patois.validate.Analyzer;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.scope.Level;
import org.patois.validate.scope.Scope;

/**
 * The items of one WITH. Each is validated when it is first needed, so they may come in any order.
 */
public final class WithBinder {
  private final Scope outer;
  private final Binding binding;
  private final List<Item> items;

  /** The items that are done, each after those that it reads. */
  private final List<Item> finished;

  /** The items that are being validated, the innermost first. */
  private final Deque<Item> open;

  /** How many of the items a name can reach. */
  private final int visible;

  /** An item and the state of its validation. */
  static final class Item {
    final WithItem syntax;
    final Slot slot;
    final Slot workSlot;
    private @Nullable Query query;

    /** What a reference within the item means while its recursive term is validated. */
    private @Nullable Query workTable;

    /** Whether the non-recursive term of a UNION is being validated. */
    private boolean inSeed;

    /** Whether it names a column that does not exist where it is written. */
    private boolean needsColumns;

    Item(WithItem syntax) {
      this.syntax = syntax;
      this.slot = new Slot(name());
      this.workSlot = new Slot(name());
    }

    void startSeed() {
      inSeed = true;
    }

    /** From now on a reference means this table; if it is null, a reference is an error. */
    void startSteps(@Nullable Query table) {
      inSeed = false;
      workTable = table;
    }

    void endRecursion() {
      startSteps(null);
    }

    String name() {
      return syntax.name.getSimple();
    }

    ResultUse use() {
      return syntax.options().isMaterialized() ? ResultUse.COPIED : ResultUse.INLINED;
    }

    boolean modifies() {
      return Analyzer.modifies(syntax.query);
    }
  }

  private WithBinder(
      Scope outer, List<Item> items, List<Item> finished, Deque<Item> open, int visible) {
    this.outer = outer;
    this.binding = outer.binding;
    this.items = items;
    this.finished = finished;
    this.open = open;
    this.visible = visible;
  }

  /** Validates a WITH, given how to validate its body in the scope of the items. */
  static Query bind(SqlWith with, Scope outer, Function<Scope, Query> body) {
    List<Item> items = with.withList.stream().map(item -> new Item((WithItem) item)).toList();
    WithBinder binder =
        new WithBinder(outer, items, new ArrayList<>(), new ArrayDeque<>(), items.size());
    Binding binding = outer.binding;
    for (Item item : items) {
      if (item.modifies() && !binding.isStatement(with)) {
        throw Binding.at(
            item.syntax,
            SqlState.FEATURE_NOT_SUPPORTED.error(
                "WITH clause containing a data-modifying statement must be at the top level"));
      }
    }
    if (!binding.withItemsSeeAllSiblings()) {
      items.forEach(binder::define);
    }
    Query query = body.apply(outer.with(binder));
    RelNode plan = query.plan();
    for (Item item : Lists.reverse(binder.finished)) {
      plan = new Spool(plan, requireNonNull(item.query).plan(), item.slot, item.modifies());
    }
    return query.with(plan);
  }

  private @Nullable Item find(String name) {
    return items.subList(0, visible).stream()
        .filter(item -> binding.profile.sameName(item.name(), name))
        .findFirst()
        .orElse(null);
  }

  public boolean has(String name) {
    return find(name) != null;
  }

  /** A reader of one of these items, for the FROM of a query within a scope. */
  Query read(String name, Scope reader, Level level) {
    Item item = requireNonNull(find(name));
    if (open.contains(item)) {
      if (open.peek() != item) {
        throw binding.error(Problem.MUTUAL_RECURSION, item.name());
      } else if (item.workTable == null) {
        throw binding.error(
            item.modifies()
                ? Problem.RECURSION_MODIFIES
                : item.inSeed ? Problem.RECURSION_IN_SEED : Problem.RECURSION_WITHOUT_UNION,
            item.name());
      }
      level.markRecursive();
      return item.workTable.with(
          new SpoolRead(binding.cluster, item.workSlot, Plans.types(item.workTable.plan())));
    }
    boolean mayMove = binding.has(Habit.WITH_ITEM_SEES_ITS_READER) && hasColumnsBeyond(reader);
    if (mayMove && item.needsColumns) {
      return validate(item, reader);
    }
    Query query;
    try {
      query = define(item);
    } catch (SqlError e) {
      if (!mayMove || !e.is(SqlState.UNDEFINED_COLUMN)) {
        throw e;
      }
      // The item is read as if it stood where it is used, so it may name the columns there.
      item.needsColumns = true;
      return validate(item, reader);
    }
    if (item.modifies() && query.columns().isEmpty()) {
      throw binding.error(Problem.NO_RETURNING, item.name());
    }
    return query.with(new SpoolRead(binding.cluster, item.slot, Plans.types(query.plan())));
  }

  private boolean hasColumnsBeyond(Scope reader) {
    Scope scope = reader;
    while (scope != null && scope != outer && scope.frame == null) {
      scope = scope.parent;
    }
    return scope != null && scope != outer;
  }

  private Query define(Item item) {
    if (item.query == null) {
      item.query = validate(item, outer);
      finished.add(item);
    }
    return item.query;
  }

  private Query validate(Item item, Scope around) {
    boolean recursive = item.syntax.recursive.booleanValue() || binding.withItemsSeeAllSiblings();
    if (!recursive && TraceBinder.isTraced(item.syntax)) {
      throw TraceBinder.notRecursive();
    }
    Scope scope =
        around.with(
            new WithBinder(
                outer, items, finished, open, recursive ? items.size() : items.indexOf(item)));
    open.push(item);
    try {
      Query query =
          recursive
              ? new RecursionBinder(item).bind(item.syntax.query, scope)
              : new QueryBinder(scope).bind(item.syntax.query, item.use());
      return named(item, binding.rules.compounds().asTable(query, binding.typing), binding);
    } finally {
      open.pop();
      item.endRecursion();
    }
  }

  static Query named(Item item, Query query, Binding binding) {
    SqlNodeList list = item.syntax.columnList;
    List<String> names = list == null ? List.of() : SqlIdentifier.simpleNames(list);
    int width = query.columns().size();
    if (!query.fits(names, binding)) {
      throw Binding.at(
          item.syntax, binding.error(Problem.WITH_COLUMNS, item.name(), width, names.size()));
    }
    return query.renamed(names);
  }
}
