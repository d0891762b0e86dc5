package org.patois.standard.sql;

import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.interop.Interop;
import org.patois.interop.SourceEngine;
import org.patois.interop.Speller;
import org.patois.plan.Append;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.LateralJoin;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.Recursion;
import org.patois.plan.Relation;
import org.patois.plan.RowList;
import org.patois.plan.SetMatch;
import org.patois.plan.Slot;
import org.patois.plan.Spool;
import org.patois.plan.SpoolRead;
import org.patois.plan.TableRead;
import org.patois.session.Session;
import org.patois.standard.Lowering;
import org.patois.standard.node.Feed;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** Writes a part of a dialect plan as a query, or refuses with 0A000. */
public final class PlanText {
  final Speller speller;
  final Blocks blocks;
  private final Function<Relation, @Nullable String> tables;
  private final IntFunction<String> parameters;

  /** The SQL of each outer value, and the name of each WITH item. */
  private final Map<Slot, String> slots;

  /**
   * Creates a writer.
   *
   * @param tables gives the query behind a table, or null
   * @param operands the SQL that each parameter stands for; null if they are the statement's
   */
  public PlanText(
      Dialect dialect,
      Speller speller,
      Function<Relation, @Nullable String> tables,
      @Nullable List<String> operands) {
    this.speller = speller;
    this.blocks =
        new Blocks(
            speller, Interop.of(dialect).pitfalls().contains(Interop.Pitfall.ORDER_IN_SUB_QUERY));
    this.tables = tables;
    this.parameters = operands == null ? SqlOutput::parameter : operands::get;
    this.slots = Map.of();
  }

  private PlanText(PlanText outer, Map<Slot, String> slots) {
    this.speller = outer.speller;
    this.blocks = outer.blocks;
    this.tables = outer.tables;
    this.parameters = outer.parameters;
    this.slots = slots;
  }

  /** A writer in which some slots stand for some SQL. */
  PlanText with(List<Slot> keys, List<String> values) {
    Map<Slot, String> all = new HashMap<>(slots);
    Streams.forEachPair(keys.stream(), values.stream(), all::put);
    return new PlanText(this, all);
  }

  String slot(Slot slot) {
    return SqlText.required(slots.get(slot), slot);
  }

  /** A query for Calcite's writer to build on: its columns have its names, and no collation. */
  public String query(RelNode plan, List<String> names) {
    Block block = of(plan);
    List<DataType> types = Plans.types(plan);
    List<String> columns = new ArrayList<>();
    for (String column : block.columns()) {
      DataType type = types.get(columns.size());
      columns.add(
          Objects.requireNonNullElse(speller.ordered(column, Collation.DEFAULT, type), column));
    }
    return block.selecting(columns).sql("SELECT ", column -> SourceEngine.quote(names.get(column)));
  }

  /**
   * A set-returning expression that gives each row of a plan as one value. The plan is a list, or
   * the expansion of one row, perhaps without its last column.
   */
  public String rows(RelNode plan) {
    String what = "a set-returning function or a long VALUES";
    if (plan instanceof Project
        && plan.getInput(0) instanceof Expansion expansion
        && runsSideBySide(expansion)
        && expansion.input() instanceof RowList list) {
      // This form gives its rows one by one, so that a LIMIT ends a vast series.
      SqlText text = over(List.of());
      return SqlText.required(
          speller.row(Block.concat(text.all(list.rows.get(0)), text.all(expansion.calls))), what);
    }
    Block block = blocks.nested(of(plan));
    String row = SqlText.required(speller.row(block.columns()), what);
    return SqlText.required(
        speller.elements("ARRAY(" + block.selecting(List.of(row)).sql() + ")"), what);
  }

  SqlText over(List<String> columns) {
    return new SqlText(speller, columns, this::surrounding);
  }

  private String surrounding(Expr expr, List<String> operands) {
    DataType type = expr.dataType();
    if (expr.operation() instanceof Operation.Parameter parameter) {
      return given(parameters.apply(parameter.index()), type);
    } else if (expr.operation() instanceof Operation.Variable variable) {
      return given(slot(variable.slot()), type);
    }
    Operation.SubQuery query = (Operation.SubQuery) expr.operation();
    int probes = query.orderings().size();
    Block rows =
        bound(query.slots(), Util.skip(expr.getOperands(), probes), Util.skip(operands, probes))
            .of(query.plan());
    return switch (query.reduction()) {
      case EXISTS -> "(EXISTS (" + rows.sql() + "))";
      case SCALAR -> given("(" + rows.sql() + ")", type);
      case FIRST ->
          given("(" + blocks.open(rows).closed(speller.limit("1", null)).sql() + ")", type);
      case ARRAY -> given("ARRAY(" + rows.sql() + ")", type);
      case IN -> over(List.of()).in(operands, expr.getOperands(), query.orderings(), rows.sql());
    };
  }

  private String given(String value, DataType type) {
    return new SqlText(speller, List.of(value)).of(new RexInputRef(0, type));
  }

  private PlanText bound(List<Slot> keys, List<RexNode> values, List<String> sql) {
    if (Expr.anyHas(values, Expr.Trait.VOLATILE)) {
      throw SqlText.refusal("a volatile call that is read twice");
    }
    return with(keys, sql);
  }

  Block of(RelNode node) {
    Session.checkRunning();
    if (node instanceof TableRead scan) {
      return read(scan);
    } else if (node instanceof Project project) {
      return project(input(node), project.getProjects());
    } else if (node instanceof Filter filter) {
      return filter(input(node), filter.getCondition());
    } else if (node instanceof Join join) {
      return join(join);
    } else if (node instanceof LateralJoin join) {
      return lateral(join);
    } else if (node instanceof RowList list) {
      return list(list);
    } else if (node instanceof Expansion expansion) {
      return expansion(expansion);
    } else if (node instanceof Append
        || node instanceof SetMatch
        || node instanceof Recursion
        || node instanceof Spool
        || node instanceof SpoolRead) {
      return new CompoundText(this).of(node);
    }
    return new KeyedText(this).of(node);
  }

  /** A node's input, from which no call of the node can reach a row that it should not. */
  Block input(RelNode node) {
    RelNode input = node.getInput(0);
    Block rows = of(input);
    boolean guards =
        Expr.anyHas(Plans.expressions(node), Expr.Trait.MAY_FAIL)
            || Expr.anyHas(Plans.expressions(node), Expr.Trait.VOLATILE);
    return guards && !rows.from().isEmpty() && !CompoundText.readsWorkTable(input)
        ? blocks.fenced(rows)
        : blocks.open(rows);
  }

  private Block read(TableRead scan) {
    String query =
        SqlText.required(tables.apply(scan.relation), "the scan of " + scan.relation.name());
    if (scan.relation instanceof Feed feed && feed.isOrdered()) {
      blocks.requireKeptOrder();
    }
    Block rows = blocks.renamed(query, scan.relation.columnTypes().size());
    return project(
        scan.filters.isEmpty() ? rows : filter(rows, Exprs.and(scan.filters)), scan.projections);
  }

  private Block project(Block input, List<RexNode> values) {
    SqlText text = over(input.columns());
    Block rows =
        input.selecting(
            values.stream()
                .map(
                    value ->
                        value instanceof RexInputRef column
                            ? input.columns().get(column.getIndex())
                            : text.of(value))
                .toList());
    // Whoever reads a column gets a copy of its SQL.
    return Expr.anyHas(values, Expr.Trait.VOLATILE) ? blocks.fenced(rows) : rows;
  }

  private Block filter(Block input, RexNode condition) {
    Block rows = input.and(List.of(condition(input.columns(), condition)));
    return Expr.has(condition, Expr.Trait.VOLATILE) ? blocks.fenced(rows) : rows;
  }

  private String condition(List<String> columns, RexNode condition) {
    List<RexNode> all = Exprs.conjuncts(condition);
    // The harmless ones stand apart, where the engine can join or search by them.
    List<RexNode> parts = new ArrayList<>(all.stream().filter(Exprs::isHarmless).toList());
    if (parts.size() < all.size()) {
      parts.add(Lowering.inTurn(all));
    }
    return parts.isEmpty() ? "TRUE" : String.join(" AND ", over(columns).all(parts));
  }

  private Block join(Join join) {
    JoinRelType type = join.getJoinType();
    Block left = side(join, 0, type.generatesNullsOnLeft());
    Block right = side(join, 1, type.generatesNullsOnRight());
    List<String> columns = Block.concat(left.columns(), right.columns());
    // What is joined already stands first, so that it needs no parentheses.
    boolean swaps = CompoundText.readsWorkTable(join.getRight()) && !type.generatesNullsOnRight();
    String from =
        "%s %s JOIN %s ON %s"
            .formatted(
                (swaps ? right : left).from(),
                swaps ? type.swap() : type,
                (swaps ? left : right).from(),
                // An engine may need to see the equalities of a full join.
                type == JoinRelType.FULL
                    ? String.join(" AND ", over(columns).all(Exprs.conjuncts(join.getCondition())))
                    : condition(columns, join.getCondition()));
    return Block.over(from, columns).and(left.where()).and(right.where());
  }

  /** An engine may want the work table of a recursion directly in FROM, and in no sub-query. */
  private Block side(Join join, int index, boolean mayBeNull) {
    RelNode input = join.getInput(index);
    Block rows = of(input);
    if (input instanceof SpoolRead) {
      return rows;
    } else if (CompoundText.readsWorkTable(input) && !mayBeNull) {
      return blocks.plain(rows);
    }
    return Exprs.isHarmless(join.getCondition()) ? blocks.nested(rows) : blocks.fenced(rows);
  }

  private Block lateral(LateralJoin join) {
    Block left = blocks.nested(input(join));
    Block right =
        blocks.nested(
            bound(join.slots, join.values, over(left.columns()).all(join.values))
                .of(join.getInput(1)));
    List<String> columns = Block.concat(left.columns(), right.columns());
    return Block.over(
        left.from() + joinedLaterally(join.outer, right, condition(columns, join.condition)),
        columns);
  }

  private String joinedLaterally(boolean outer, Block right, String condition) {
    return (outer ? " LEFT JOIN " : " JOIN ")
        + SqlText.required(speller.lateral(right.from()), "a lateral join")
        + " ON "
        + condition;
  }

  private Block list(RowList list) {
    SqlText text = over(List.of());
    int width = Plans.width(list);
    if (list.rows.size() == 1) {
      return project(Block.over("", List.of()), list.rows.get(0));
    } else if (list.rows.isEmpty()) {
      List<RexNode> nulls =
          Plans.types(list).stream().<RexNode>map(type -> Exprs.constant(null, type)).toList();
      return Block.over("", text.all(nulls)).and(List.of("FALSE"));
    }
    Block rows =
        blocks.renamed(
            list.rows.stream()
                .map(row -> width == 0 ? "TRUE" : String.join(", ", text.all(row)))
                .collect(Collectors.joining("), (", "VALUES (", ")")),
            width);
    return Plans.has(list, Expr.Trait.VOLATILE) ? blocks.fenced(rows) : rows;
  }

  private Block expansion(Expansion expansion) {
    if (!runsSideBySide(expansion)) {
      throw SqlText.refusal("a plain call among those that give rows");
    }
    Block left = blocks.nested(input(expansion));
    Block sets = blocks.nested(Block.over("", over(left.columns()).all(expansion.calls)));
    Block right =
        blocks.nested(
            sets.selecting(Block.concat(sets.columns(), List.of("row_number() OVER ()"))));
    return Block.over(
        left.from() + joinedLaterally(false, right, "TRUE"),
        Block.concat(left.columns(), right.columns()));
  }

  /**
   * Whether a select list runs the calls as the node does. It would repeat the value of a plain
   * one.
   */
  private static boolean runsSideBySide(Expansion expansion) {
    return expansion.calls.size() == 1 || expansion.calls.stream().allMatch(PlanText::givesSet);
  }

  private static boolean givesSet(RexNode call) {
    return Expr.operationOf(call) instanceof Operation.Invoke invoke
        && invoke.routine().signature().returnsSet();
  }
}
