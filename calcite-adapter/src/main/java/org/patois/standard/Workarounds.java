package org.patois.standard;

import com.google.common.base.CharMatcher;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptPredicateList;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSimplify;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.util.Util;
import org.patois.interop.Interop;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.rules.standard.Risks;
import org.patois.standard.call.DialectCall;
import org.patois.standard.call.Operators;

/**
 * Steers a host's plan around the faults of Calcite's runner, and above all of its writer of SQL.
 * That merges nodes into one SELECT where it should not, and a filter that is always true makes it
 * start another.
 */
public final class Workarounds {
  private static final Set<String> QUERIES = Set.of("$single", "$among", "$field");

  private final Operators operators;
  private final RexBuilder builder;
  private final Set<Interop.Pitfall> pitfalls;
  private final Map<RelNode, RelNode> done = new IdentityHashMap<>();

  private Workarounds(Operators operators) {
    this.operators = operators;
    this.builder = operators.builder;
    this.pitfalls = Interop.of(operators.dialect).pitfalls();
  }

  /** An equivalent plan, with the same fields. */
  public static RelRoot of(RelRoot root, Operators operators) {
    return root.withRel(new Workarounds(operators).visit(root.rel));
  }

  private RelNode visit(RelNode node) {
    RelNode result = done.get(node);
    if (result == null) {
      List<RelNode> inputs =
          node.getInputs().stream().map(input -> below(node, visit(input))).toList();
      boolean logical = node.getConvention() == Convention.NONE;
      result =
          !logical
              ? node
              : mended(
                  inputs.equals(node.getInputs()) ? node : node.copy(node.getTraitSet(), inputs));
      done.put(node, result);
    }
    return result;
  }

  private RelNode below(RelNode parent, RelNode input) {
    if (input instanceof Project project && project.getInput() instanceof Values list) {
      // Calcite's runner may trim this to literals, and then makes a list of them in the wrong
      // cluster.
      RelNode fence =
          mended(
              LogicalSort.create(
                  list, RelCollations.EMPTY, builder.makeExactLiteral(BigDecimal.ZERO), null));
      return below(parent, project.copy(project.getTraitSet(), List.of(fence)));
    }
    if (parent instanceof SetOp && input instanceof Join) {
      // Without a select list, the fields of its sides may share a name.
      return Lowered.named(input);
    }
    boolean merges =
        parent instanceof Project || parent instanceof Sort || parent instanceof Aggregate;
    // The writer takes a window function for an aggregate, and then adds GROUP BY ().
    boolean windowed = input instanceof Project project && project.containsOver();
    boolean limitedArm =
        parent instanceof SetOp
            && pitfalls.contains(Interop.Pitfall.LIMITED_ARM)
            && isLimited(input);
    if (holdsQuery(parent) && !(input instanceof TableScan || input instanceof Values)) {
      // An aggregate of the input would become that query's, and a limit would cut its rows.
      return closed(renamed(input, input.getRowType().getFieldNames()));
    }
    boolean positional =
        parent instanceof Aggregate groups
            && groups.getGroupSet().asList().stream()
                .anyMatch(key -> isConstant(input, key) || hasParameter(input, key));
    boolean shadowed =
        parent instanceof Sort sort
            && sort.getCollation().getKeys().stream().anyMatch(key -> shadows(input, key));
    // Calcite 1.40 writes a constant key as a string, which is no key at all.
    boolean constantKey =
        parent instanceof Sort sort
            && sort.getCollation().getKeys().stream().anyMatch(key -> isConstant(input, key));
    boolean tooEarly =
        parent instanceof Project above && input instanceof Sort sort && needsRowsOf(above, sort);
    // It would write one aggregate as the argument of another.
    boolean nested =
        parent instanceof Aggregate total
            && total.getGroupCount() == 0
            && input instanceof Project
            && source(input) instanceof Aggregate;
    return (merges && windowed)
            || limitedArm
            || nested
            || positional
            || shadowed
            || constantKey
            || tooEarly
        ? closed(shadowed ? renamed(input, input.getRowType().getFieldNames()) : input)
        : input instanceof Values list ? typed(list) : input;
  }

  /** Whether a call of a projection or filter is written with a sub-query. */
  private static boolean holdsQuery(RelNode node) {
    List<RexNode> values =
        node instanceof Project project
            ? project.getProjects()
            : node instanceof Filter filter ? List.of(filter.getCondition()) : List.of();
    return values.stream().anyMatch(value -> Exprs.contains(value, Workarounds::isQuery));
  }

  private static boolean isQuery(RexNode value) {
    if (!(value instanceof RexCall call && call.getOperator() instanceof DialectCall own)) {
      return false;
    }
    RexNode template = own.definition.template();
    return template == null
        ? own.definition.stem().equals("rows")
        : Exprs.contains(
            template,
            part ->
                Expr.operationOf(part) == Operation.Control.ELEMENT
                    || (Expr.operationOf(part) instanceof Operation.Invoke invoke
                        && QUERIES.contains(invoke.routine().name())));
  }

  /** Whether a projection may not become the select list of the sort below it. */
  private static boolean needsRowsOf(Project project, Sort sort) {

    boolean mayFail =
        project.getProjects().stream()
            .anyMatch(
                field ->
                    Exprs.contains(
                        field,
                        part ->
                            part instanceof RexCall call
                                && call.getOperator() instanceof DialectCall own
                                && own.definition.template() != null
                                && !own.cannotFail()));
    boolean losesTotal =
        source(sort.getInput()) instanceof Aggregate groups && groups.getGroupCount() == 0;
    return project.containsOver() || losesTotal || (mayFail && !Risks.dropsNothing(sort));
  }

  /** What a SELECT reads, below its projections and filters. */
  private static RelNode source(RelNode node) {
    return node instanceof Project || node instanceof Filter ? source(node.getInput(0)) : node;
  }

  /** In GROUP BY, a constant may be taken for the position of a column. */
  private static boolean isConstant(RelNode node, int field) {
    return node instanceof Project project
        && RelOptUtil.InputFinder.bits(project.getProjects().get(field)).asList().stream()
            .allMatch(column -> isConstant(project.getInput(), column));
  }

  /** An engine does not know two parameters for the same, in a select list and in GROUP BY. */
  private static boolean hasParameter(RelNode node, int field) {
    return node instanceof Project project
        && (Exprs.contains(project.getProjects().get(field), RexDynamicParam.class::isInstance)
            || RelOptUtil.InputFinder.bits(project.getProjects().get(field)).asList().stream()
                .anyMatch(column -> hasParameter(project.getInput(), column)));
  }

  /** The writer gives a column that has only NULLs no type. */
  private RelNode typed(Values list) {
    List<RexNode> columns = List.copyOf(builder.identityProjects(list.getRowType()));
    List<RexNode> fields =
        Exprs.map(
            columns,
            column ->
                list.tuples.stream()
                        .allMatch(row -> row.get(((RexInputRef) column).getIndex()).isNull())
                    ? builder.makeAbstractCast(column.getType(), column, false)
                    : column);
    return fields.equals(columns)
        ? list
        : mended(LogicalProject.create(list, List.of(), fields, list.getRowType(), Set.of()));
  }

  private static boolean isLimited(RelNode node) {
    return node instanceof Sort || (node instanceof Project && isLimited(node.getInput(0)));
  }

  private RelNode closed(RelNode query) {
    return LogicalFilter.create(query, builder.makeLiteral(true));
  }

  /**
   * Calcite's runner would find such a node empty, and make the empty list in the wrong cluster. So
   * it reads one row, and drops that by a test which Calcite cannot see through.
   */
  private boolean givesNothing(RelNode node) {
    return node instanceof Filter filter
        ? neverHolds(filter.getCondition(), builder)
        : node instanceof Sort sort
            && sort.fetch instanceof RexLiteral count
            && RexLiteral.intValue(count) == 0;
  }

  /** Whether Calcite can tell that no row passes a condition. */
  public static boolean neverHolds(RexNode condition, RexBuilder builder) {
    return new RexSimplify(builder, RelOptPredicateList.EMPTY, RexUtil.EXECUTOR)
        .simplifyUnknownAsFalse(condition)
        .isAlwaysFalse();
  }

  private RelNode mended(RelNode node) {
    if (givesNothing(node)) {
      RelNode first =
          new Lowered(node.getInput(0), List.of()).sort(RelCollations.EMPTY, 0, 1L).node();
      return LogicalFilter.create(
          first,
          operators.relabel(builder.makeLiteral(false), operators.type(SqlTypeName.BOOLEAN)));
    } else if (node instanceof Sort sort
        && sort.fetch == null
        && sort.offset instanceof RexLiteral
        && pitfalls.contains(Interop.Pitfall.OFFSET_WITHOUT_LIMIT)) {
      RexNode most =
          builder.makeExactLiteral(
              BigDecimal.valueOf(Integer.MAX_VALUE - RexLiteral.intValue(sort.offset)));
      return sort.copy(sort.getTraitSet(), sort.getInput(), sort.getCollation(), sort.offset, most);
    } else if (node instanceof Join join) {
      return join.getJoinType() == JoinRelType.FULL && pitfalls.contains(Interop.Pitfall.FULL_JOIN)
          ? marked(join)
          : withDistinctNames(join);
    } else if (node instanceof Project project) {
      List<RexNode> fields = Exprs.map(project.getProjects(), this::withoutTextCast);
      return project.copy(project.getTraitSet(), unshadowed(project), fields, project.getRowType());
    }
    return node instanceof Filter && pitfalls.contains(Interop.Pitfall.UNICODE_LITERAL)
        ? node.accept(new OwnLiterals())
        : node;
  }

  /** The writer also casts a NULL that is a whole field. */
  private RexNode withoutTextCast(RexNode field) {
    boolean cast =
        field.isA(SqlKind.CAST)
            && SqlTypeUtil.equalSansNullability(
                field.getType(), ((RexCall) field).getOperands().get(0).getType());
    return pitfalls.contains(Interop.Pitfall.CAST_TO_TEXT)
            && SqlTypeUtil.isCharacter(field.getType())
            && (cast || RexLiteral.isNullLiteral(field))
        ? operators.relabel(cast ? ((RexCall) field).getOperands().get(0) : field, field.getType())
        : field;
  }

  private final class OwnLiterals extends RexShuttle {
    @Override
    public RexNode visitLiteral(RexLiteral literal) {
      String text =
          SqlTypeUtil.isCharacter(literal.getType()) ? literal.getValueAs(String.class) : null;
      return text == null || CharMatcher.inRange(' ', '~').matchesAllOf(text)
          ? literal
          : operators.call(
              "constant",
              Exprs.constant(text, operators.dialect.library().type("text")),
              List.of());
    }
  }

  /** A projection that the writer cannot merge with its input, unless that is a plain one. */
  private RelNode project(RelNode input, List<? extends RexNode> fields, List<String> names) {
    boolean plain =
        input instanceof TableScan
            || (input instanceof Project below && !below.containsOver() && !isLimited(below));
    return LogicalProject.create(plain ? input : closed(input), List.of(), fields, names, Set.of());
  }

  private RelNode renamed(RelNode input, List<String> names) {
    return input instanceof Project own && !isLimited(own)
        ? LogicalProject.create(
            own.getInput(), own.getHints(), own.getProjects(), names, own.getVariablesSet())
        : project(input, builder.identityProjects(input.getRowType()), names);
  }

  private RelNode withDistinctNames(Join join) {
    List<String> names = new ArrayList<>(join.getLeft().getRowType().getFieldNames());
    int width = names.size();
    names.addAll(join.getRight().getRowType().getFieldNames());
    List<String> distinct = SqlValidatorUtil.uniquify(names, false);
    return names.equals(distinct) || !pitfalls.contains(Interop.Pitfall.JOINED_NAMES)
        ? join
        : join.copy(
            join.getTraitSet(),
            List.of(join.getLeft(), renamed(join.getRight(), Util.skip(distinct, width))));
  }

  /** The join, with a condition that also asks for a column which only a real left row has. */
  private RelNode marked(Join join) {
    int width = join.getLeft().getRowType().getFieldCount();
    List<RexNode> left = new ArrayList<>(builder.identityProjects(join.getLeft().getRowType()));
    left.add(operators.relabel(builder.makeLiteral(true), operators.type(SqlTypeName.BOOLEAN)));
    RelNode rows =
        project(
            join.getLeft(),
            left,
            IntStream.rangeClosed(0, width).mapToObj(i -> "$left" + i).toList());
    RexNode condition =
        RexUtil.composeConjunction(
            builder,
            List.of(
                RexUtil.shift(join.getCondition(), width, 1),
                RexInputRef.of(width, rows.getRowType())));
    RelNode joined =
        withDistinctNames(
            join.copy(
                join.getTraitSet(), condition, rows, join.getRight(), JoinRelType.FULL, false));
    List<RexNode> fields = new ArrayList<>(builder.identityProjects(joined.getRowType()));
    fields.remove(width);
    return LogicalProject.create(joined, List.of(), fields, join.getRowType(), Set.of());
  }

  /**
   * A projection's input. The writer gives a sort the projection's select list, in which a name
   * that ORDER BY uses may mean something else. Such a sort gets names of its own, which also keeps
   * ORDER BY in the outer query.
   */
  private RelNode unshadowed(Project project) {
    if (!(project.getInput() instanceof Sort sort)
        || sort.getCollation().getKeys().stream()
            .noneMatch(
                key ->
                    pitfalls.contains(Interop.Pitfall.ORDER_IN_SUB_QUERY)
                        || isShadowed(project, sort, key))) {
      return project.getInput();
    }
    RelNode input = sort.getInput();
    List<String> names =
        IntStream.range(0, input.getRowType().getFieldCount())
            .mapToObj(i -> "$sorted" + i)
            .toList();
    return sort.copy(sort.getTraitSet(), List.of(closed(renamed(input, names))));
  }

  private static boolean isShadowed(Project project, Sort sort, int key) {
    Set<String> names = names(sort.getInput(), key);
    return project.getNamedProjects().stream()
        .anyMatch(
            named ->
                names.contains(named.right)
                    && !(named.left instanceof RexInputRef column && column.getIndex() == key));
  }

  /** Whether ORDER BY might call a field by a name that another field of the query has. */
  private static boolean shadows(RelNode query, int key) {
    Set<String> names = names(query, key);
    List<String> fields = query.getRowType().getFieldNames();
    return IntStream.range(0, fields.size())
        .anyMatch(other -> other != key && names.contains(fields.get(other)));
  }

  /** The names that a field has in the nodes which the writer may merge into one SELECT. */
  private static Set<String> names(RelNode query, int key) {
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    RelNode node = query;
    int field = key;
    while (field >= 0) {
      names.add(node.getRowType().getFieldNames().get(field));
      if (node instanceof Project below) {
        field =
            below.getProjects().get(field) instanceof RexInputRef column ? column.getIndex() : -1;
      } else if (node instanceof Aggregate groups) {
        field = field < groups.getGroupCount() ? groups.getGroupSet().nth(field) : -1;
      } else if (!(node instanceof Filter)) {
        break;
      }
      node = node.getInput(0);
    }
    return names;
  }
}
