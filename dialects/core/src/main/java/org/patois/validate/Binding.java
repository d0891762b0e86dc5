package org.patois.validate;

import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Catalog;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.UserFunction;
import org.patois.catalog.View;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.profile.Profile;
import org.patois.profile.Switch;
import org.patois.session.Session;
import org.patois.syntax.Literal;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Typing;
import org.patois.validate.expression.ExpressionHook;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.Source;

/** The validation of one statement. */
public final class Binding {
  public final RelOptCluster cluster;
  public final Dialect dialect;
  public final Profile profile;
  public final Environment environment;
  public final Typing typing;
  public final BindingRules rules;
  public final @Nullable ExpressionHook hook;

  /** The whole statement, where it is a query or data change. */
  private @Nullable SqlNode statement;

  /** The name of the column of each scalar sub-query so far. */
  private final Map<SqlNode, String> subQueryLabels = new IdentityHashMap<>();

  /** The expansion of each function and its arguments, so that repeated calls are equal. */
  private final Map<List<Object>, RexNode> inlinedCalls = new HashMap<>();

  /** The views and functions whose definitions are being expanded. */
  private final Set<SchemaObject> expanding = Collections.newSetFromMap(new IdentityHashMap<>());

  /** The view or function whose own text is being validated. */
  private @Nullable SchemaObject owner;

  Binding(
      RelOptCluster cluster,
      Dialect dialect,
      Environment environment,
      @Nullable ExpressionHook hook) {
    this.hook = hook;
    this.cluster = cluster;
    this.dialect = dialect;
    this.profile = dialect.profile();
    this.environment = environment;
    this.rules = BindingRules.of(profile);
    this.typing = dialect.typing(environment);
  }

  public boolean has(Habit habit) {
    return rules.habits().contains(habit);
  }

  /** Whether WHERE, ON, GROUP BY and HAVING may use the aliases of result columns. */
  public boolean aliasesReachEveryClause() {
    return profile.has(Switch.LOOSE_NAMES);
  }

  /** Whether two items of one FROM may have the same name. */
  public boolean tablesMayShareAlias() {
    return profile.has(Switch.LOOSE_NAMES);
  }

  /** Whether ON may name the tables that are joined after it. */
  public boolean onSeesLaterTables() {
    return profile.has(Switch.LOOSE_NAMES);
  }

  /** Whether each WITH counts as RECURSIVE, and validates only the items that are read. */
  public boolean withItemsSeeAllSiblings() {
    return profile.has(Switch.LOOSE_NAMES);
  }

  /** Starts on a whole query or data change, which shares no plan with the one before it. */
  public void begin(SqlNode whole) {
    statement = whole;
    inlinedCalls.clear();
  }

  public boolean isStatement(SqlNode node) {
    return node == statement;
  }

  /** Whether the statement changes a table, or is of a kind that might. */
  public boolean mayModify() {
    return statement == null || Analyzer.modifies(statement);
  }

  public void labelSubQuery(SqlNode query, String label) {
    subQueryLabels.put(query, label);
  }

  public @Nullable String subQueryLabel(SqlNode query) {
    return subQueryLabels.get(query);
  }

  /** What stands for a call, which is expanded only the first time; null if it cannot be. */
  public @Nullable RexNode shareCall(List<Object> call, Supplier<@Nullable RexNode> expand) {
    // An expansion may add calls of its own, which computeIfAbsent does not allow.
    RexNode known = inlinedCalls.containsKey(call) ? inlinedCalls.get(call) : expand.get();
    if (known != null) {
      inlinedCalls.put(call, known);
    }
    return known;
  }

  /** The validation of a further step, once the catalog has changed. */
  public Binding under(Catalog catalog) {
    return new Binding(
        cluster,
        dialect,
        new Environment(environment.session(), namespace().with(catalog), environment.parameters()),
        hook);
  }

  /** Validates the query of a view or the body of a function. */
  public <T> T inside(SchemaObject inner, Supplier<T> step) {
    SchemaObject outer = owner;
    boolean first = expanding.add(inner);
    enter(inner);
    try {
      return step.get();
    } finally {
      enter(outer);
      if (first) {
        expanding.remove(inner);
      }
    }
  }

  /** Whether the text of a view or function is being validated, so that a use would recur. */
  public boolean isInside(SchemaObject object) {
    return expanding.contains(object);
  }

  private void enter(@Nullable SchemaObject inner) {
    owner = inner;
    typing.readConstantsIn(Objects.requireNonNullElse(origin(), environment.session()));
  }

  /** The session that defined the owner, if that fixed the meaning of its names and constants. */
  private @Nullable Session origin() {
    return owner instanceof View view
        ? view.origin()
        : owner instanceof UserFunction function ? function.origin() : null;
  }

  /** Whether an object came after the text that is being read, and so may not capture its names. */
  public boolean isLatecomer(SchemaObject object) {
    if (owner != null && has(Habit.STORED_NAMES_BIND_LATE)) {
      return owner.identity().schema().equals(Namespace.SHARED_SCHEMA)
          && !object.identity().schema().equals(Namespace.SHARED_SCHEMA);
    }
    return owner != null && origin() != null && !owner.dependencies().contains(object.identity());
  }

  /** A table or view without the columns that it gained after the view that is being read. */
  public Source withoutLatecomers(Source source, SchemaObject object) {
    int width = owner instanceof View view ? view.widthOf(object.identity()) : Integer.MAX_VALUE;
    Range range = source.ranges().get(0);
    return width >= source.columns().size()
        ? source
        : Source.of(source.plan(), range.renamed(range.name(), source.columns().subList(0, width)));
  }

  public Namespace namespace() {
    return environment.namespace();
  }

  /** The scope around a statement, in which nothing is visible. */
  public Scope root() {
    return Scope.root(this);
  }

  public SqlError error(Problem problem, @Nullable Object... arguments) {
    return profile.error(problem, arguments);
  }

  public static SqlError at(SqlNode node, SqlError error) {
    String text = error.literal();
    SqlNode literal =
        text == null || error.line() > 0 ? null : find(node, part -> isLiteral(part, text));
    SqlParserPos pos = (literal == null ? node : literal).getParserPosition();
    return error.at(pos.getLineNum(), pos.getColumnNum());
  }

  /**
   * A constant holds the very string of its token, which tells it from others that read the same.
   */
  @SuppressWarnings({"ReferenceEquality", "StringEquality"})
  private static boolean isLiteral(SqlNode node, String text) {
    return node instanceof Literal.Text literal && literal.content() == text;
  }

  /** The first node in a tree that passes a test. */
  public static @Nullable SqlNode find(@Nullable SqlNode node, Predicate<SqlNode> test) {
    if (node == null || test.test(node)) {
      return node;
    }
    List<SqlNode> parts =
        node instanceof SqlCall call
            ? call.getOperandList()
            : node instanceof SqlNodeList list ? list : List.of();
    for (SqlNode part : parts) {
      SqlNode found = find(part, test);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  /** Runs a step, and gives its errors the place of a node. */
  public static <T> T within(SqlNode node, Supplier<T> step) {
    try {
      return step.get();
    } catch (SqlError e) {
      throw at(node, e);
    }
  }
}
