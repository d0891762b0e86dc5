package org.patois.typing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.CastContext;
import org.patois.function.Routine;
import org.patois.intrinsic.CountRule;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.plan.WindowUse;
import org.patois.profile.Choice;
import org.patois.profile.Profile;
import org.patois.profile.Switch;
import org.patois.session.Session;
import org.patois.syntax.Literal;
import org.patois.syntax.TypeName;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.Ordering;
import org.patois.type.PseudoTypes;

/** A family's coercion model, applied to one statement. */
public abstract class Typing {
  protected final Dialect dialect;
  protected final Profile profile;
  protected final Environment environment;
  private Session constantSession;

  protected Typing(Dialect dialect, Environment environment) {
    this.constantSession = environment.session();
    this.dialect = dialect;
    this.profile = dialect.profile();
    this.environment = environment;
  }

  /** The array type of a parameter's type, which may be polymorphic. */
  public static DataType arrayOf(DataType type) {
    return Polymorphism.arrayOf(type);
  }

  public final DataType bool() {
    return dialect.basicTypes.bool();
  }

  public final DataType text() {
    return dialect.basicTypes.text();
  }

  public final DataType integer() {
    return dialect.basicTypes.integer();
  }

  public final DataType bigint() {
    return dialect.basicTypes.bigint();
  }

  public final DataType real() {
    return dialect.basicTypes.real();
  }

  /** Types a NUMBER, STRING, BITS, BYTES, BOOLEAN or NULL, as far as it can be without context. */
  public abstract Typed literal(Literal.Kind kind, String text);

  public Typed parameter(int index) {
    if (index >= environment.parameters().count()) {
      throw SqlState.UNDEFINED_PARAMETER.error("there is no parameter $%d", index + 1);
    }
    return Typed.of(Expr.of(new Operation.Parameter(index), environment.parameters().given(index)));
  }

  /** The type that PREPARE gives to a parameter, once its statement has been validated. */
  public DataType preparedType(Parameters parameters, int index) {
    return parameters.type(index) == PseudoTypes.UNKNOWN ? text() : parameters.type(index);
  }

  public abstract DataType type(TypeName name);

  /** The type of a name; null if there is none. */
  public @Nullable DataType findType(String name) {
    return dialect.library().findType(name);
  }

  /** Gives a value the type that it has where nothing asks for another. */
  public abstract Typed settle(Typed value);

  /** As {@link #settle}, for a place that takes any type and so tells a parameter nothing. */
  public Typed ofAnyType(Typed value) {
    return settle(value);
  }

  /** What the reader of a SELECT gets of a column, given as it was written and as it settled. */
  public Typed resultColumn(Typed written, Typed settled, ResultUse use) {
    return settled;
  }

  /** The rows that GROUP BY reads, as the grouping sees them. */
  public RelNode groupInput(RelNode rows, List<RexNode> keys) {
    return rows;
  }

  /** The rows that window functions read, as they see them. */
  public RelNode windowInput(RelNode rows) {
    return rows;
  }

  /** The rows of a sub-query or view on the right of a join, as the join sees them. */
  public RelNode joinedQuery(RelNode rows, JoinRelType join) {
    return rows;
  }

  /** The call that computes a function or aggregate over a window's frame. */
  public Resolved overFrame(Resolved call, WindowUse.Frame frame) {
    return call;
  }

  /** Whether the shared column of RIGHT JOIN ... USING is the left value where there is one. */
  public boolean rightJoinPrefersLeft(DataType left, DataType right) {
    return false;
  }

  /** Converts a value; null where the context allows no such conversion. */
  public abstract @Nullable Typed coerce(Typed value, DataType target, CastContext context);

  public abstract Typed cast(Typed value, TypeName target);

  /** Converts a value for a clause or construct, which the error names. */
  public Typed require(Typed value, DataType type, String construct) {
    Typed converted = coerce(value, type, CastContext.ASSIGNMENT);
    if (converted == null) {
      throw profile.error(
          Problem.WRONG_ARGUMENT_TYPE, construct, type, nameOf(settle(value).type()));
    }
    return converted;
  }

  public final RexNode condition(Typed value, String construct) {
    return require(value, bool(), construct).rex();
  }

  /** Converts a value for storing. */
  public Typed assign(Typed value, Column column) {
    Typed converted = coerce(value, column.type(), CastContext.ASSIGNMENT);
    if (converted == null) {
      throw profile.error(
          Problem.WRONG_COLUMN_TYPE,
          column.name(),
          nameOf(column.type()),
          nameOf(settle(value).type()));
    }
    return converted;
  }

  /**
   * A column of a new table, whose name is given if it is a table whose columns refuse other
   * classes of value.
   */
  public abstract Column column(
      String name, TypeName type, @Nullable String collation, @Nullable String strictTable);

  /** A column of a new table that takes a query's result. */
  public abstract Column columnFor(String name, Typed value);

  /** A column of a new view. */
  public Field viewColumn(String name, Typed value) {
    return new Field(name, value.type());
  }

  /** The value of a stored column. */
  public Typed read(Column column, int index) {
    return Typed.of(new RexInputRef(index, column.type()))
        .with(Derivation.implicit(column.collation()));
  }

  /** Converts the branches of CASE, the arms of UNION and the like to one type. */
  public abstract List<Typed> unify(
      List<Typed> values, String construct, @Nullable DataType desired);

  /** The type that anycompatible stands for, if there is one. */
  protected abstract @Nullable DataType commonTypeOrNull(List<DataType> types);

  /** Describes a column of a set operation or VALUES, from its unified arms. */
  public Typed merge(List<Typed> arms, List<Typed> unified, int index) {
    return result(new RexInputRef(index, unified.get(0).type()), unified);
  }

  /** Picks an overload and converts the arguments. */
  public abstract Resolved resolve(Call call, List<Routine> overloads);

  /** Prepares two values that are no row constructors for a comparison. */
  public abstract Operands operands(Comparison comparison, Typed left, Typed right);

  /** Prepares a value and a column of a query for IN. */
  public Operands members(Typed value, Typed column) {
    return operands(Comparison.EQUAL, value, column);
  }

  /** The items of an IN list, as the value is compared with them. */
  public abstract List<Typed> listItems(Typed value, List<Typed> items);

  /** The fields by which a value compares; null where it compares as a whole. */
  public @Nullable List<Typed> fields(Typed value) {
    return value.fields();
  }

  public abstract Typed collate(Typed value, String collation);

  /** The collation that a function of these arguments works under. */
  public abstract Derivation derive(List<Typed> arguments);

  /** Wraps the result of an operation, with the collation that it inherits from its operands. */
  public abstract Typed result(RexNode value, List<Typed> operands);

  /** A key that sorts or groups by a value. */
  public Key key(Typed value, boolean descending, @Nullable Boolean nullsFirst) {
    Typed settled = settle(value);
    boolean first = nullsFirst != null ? nullsFirst : profile.has(Switch.NULLS_FIRST) != descending;
    return new Key(settled.rex(), ordering(settled.type(), settled.collation()), descending, first);
  }

  public final Key key(Typed value) {
    return key(value, false, null);
  }

  /** The checked count of a LIMIT or OFFSET. */
  public abstract RexNode rowCount(Typed value, boolean offset);

  /** The checked offset of a ROWS or GROUPS frame; the side is "starting" or "ending". */
  public abstract RexNode frameRows(Typed value, String side, String unit);

  /** The offset of a RANGE frame, and how it moves the sort key. */
  public abstract RangeOffset frameRange(Typed key, Typed offset, String side, boolean subtract);

  /**
   * The parts of a RANGE bound.
   *
   * @param threshold over the row, with SUBJECT for the offset
   */
  public record RangeOffset(RexNode offset, Typed measure, RexNode threshold) {}

  protected final RexNode checkedCount(RexNode value, String name, CountRule rule) {
    return intrinsic("$require", bigint(), value, Exprs.internal(new NamedRule(name, rule)));
  }

  private record NamedRule(String name, CountRule rule) implements CountRule {
    @Override
    public @Nullable Long check(@Nullable Object value) {
      return rule.check(value);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  public final Resolved resolve(Call call) {
    return resolve(call, dialect.routines(call.name()));
  }

  /** An operator that a statement writes, which a user's profile may give another meaning. */
  public final Typed writtenOperator(
      String symbol, List<Typed> operands, @Nullable DataType desired) {
    return new Divisions(this).operator(symbol, operands, desired);
  }

  public Typed operator(String symbol, List<Typed> operands, @Nullable DataType desired) {
    return invoke(resolve(Call.operator(symbol, operands, desired)));
  }

  /** A division under the {@link Choice#INTEGER_DIVISION} that is not the engine's own. */
  protected abstract Typed otherQuotient(List<Typed> operands, @Nullable DataType desired);

  /** The divisor of an operator, as the number that the operator takes it for. */
  protected Typed divisor(Typed operand, String symbol) {
    return operand;
  }

  public Operation.Invoke invocation(Resolved call) {
    Routine routine = call.routine();
    List<DataType> types = Exprs.types(Typed.rexes(call.arguments()));
    Collation collation = effective(derive(call.arguments()).collation());
    return new Operation.Invoke(
        routine, CallSite.of(routine, types, call.result(), collation), call.spread());
  }

  /** How values compare under this profile, given the collation that was derived for them. */
  public Ordering ordering(DataType type, Collation derived) {
    return type.ordering(effective(derived));
  }

  private Collation effective(Collation derived) {
    return derived.equals(Collation.DEFAULT) ? dialect.defaultCollation() : derived;
  }

  public Typed invoke(Resolved call) {
    return result(
        Expr.of(invocation(call), call.result(), Typed.rexes(call.arguments())), call.arguments());
  }

  /** A call of a routine whose arguments have the right types already. */
  protected static Expr apply(Routine routine, DataType result, List<RexNode> arguments) {
    CallSite site = new CallSite(routine.name(), Exprs.types(arguments), result, Collation.DEFAULT);
    return Expr.of(new Operation.Invoke(routine, site, false), result, arguments);
  }

  /** A call of one of the functions that SQL cannot name. */
  public final Expr intrinsic(String name, DataType result, List<RexNode> arguments) {
    return apply(dialect.routines(name).get(0), result, arguments);
  }

  public final Expr intrinsic(String name, DataType result, RexNode... arguments) {
    return intrinsic(name, result, Arrays.asList(arguments));
  }

  public final Expr truth(@Nullable Boolean value) {
    return Exprs.constant(value, bool());
  }

  /** A row constructor. Without labels its fields are called f1, f2 and so on. */
  public final Typed row(List<Typed> values, List<String> labels) {
    List<RexNode> settled = new ArrayList<>();
    List<Field> fields = new ArrayList<>();
    for (Typed value : values) {
      settled.add(rowField(value));
      fields.add(
          new Field(
              labels.isEmpty() ? "f" + settled.size() : labels.get(fields.size()),
              Exprs.typeOf(Util.last(settled)),
              fieldCollation(value.collation())));
    }
    return Typed.of(intrinsic("$row", DataType.record(fields), settled)).withFields(values);
  }

  /** A field as its row stores it. What a comparison later infers for a parameter comes first. */
  protected RexNode rowField(Typed value) {
    return value.isUntyped() && !Exprs.isConstant(value.rex())
        ? Exprs.relabel(value.rex(), text())
        : settle(value).rex();
  }

  /** The collation that a row type keeps for a field whose value has this one. */
  public Collation fieldCollation(Collation own) {
    return Collation.DEFAULT;
  }

  /** The field of a constructor is that operand alone; the others are not evaluated. */
  public final Typed field(Typed row, int index) {
    Field field = requireNonNull(row.type().fields()).get(index);
    RexNode value =
        row.rex() instanceof Expr built
                && built.operation() instanceof Operation.Invoke call
                && call.routine().name().equals("$row")
                && !Expr.has(built, Expr.Trait.RETURNS_SET)
                && built.operand(index).getType().equals(field.type())
            ? built.operand(index)
            : intrinsic("$field", field.type(), row.rex(), Exprs.internal(index));
    return field.collation().equals(Collation.DEFAULT)
        ? Typed.of(value)
        : Typed.of(value).with(Derivation.implicit(field.collation()));
  }

  /** A type as messages spell it. */
  public String nameOf(DataType type) {
    return type.displayName();
  }

  /** The type to desire of a call's next argument, given those before it and their final number. */
  public @Nullable DataType desiredArgument(String name, List<Typed> earlier, int count) {
    return null;
  }

  /** Gives a literal the desired type if it can have it, where the dialect types by desire. */
  public Typed favour(Typed value, @Nullable DataType desired) {
    return value;
  }

  /** Refuses a value that a query's ORDER BY cannot sort by. */
  public void checkSortable(Typed value) {}

  /** Refuses a type that the engine cannot send to a client. */
  public void checkResult(DataType type) {}

  protected final Session constantSession() {
    return constantSession;
  }

  /** Sets the session whose time zone, date style and clock give constants their values. */
  public final void readConstantsIn(Session session) {
    constantSession = session;
  }
}
