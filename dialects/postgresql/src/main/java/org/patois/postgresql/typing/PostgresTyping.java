package org.patois.postgresql.typing;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.function.Routine;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.syntax.Literal;
import org.patois.syntax.TypeName;
import org.patois.type.Category;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;
import org.patois.typing.Call;
import org.patois.typing.Candidate;
import org.patois.typing.Derivation;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Operands;
import org.patois.typing.Parameters;
import org.patois.typing.Polymorphism;
import org.patois.typing.Resolved;
import org.patois.typing.Typed;

/** PostgreSQL's type conversion: unknown literals, categories, preferred types, cast contexts. */
public class PostgresTyping extends StaticTyping {
  public PostgresTyping(Dialect dialect, Environment environment) {
    super(dialect, environment);
  }

  @Override
  public Typed literal(Literal.Kind kind, String text) {
    if (kind == Literal.Kind.NUMBER) {
      Long whole = Longs.tryParse(text);
      if (whole == null) {
        return parsed(text, builtIn("numeric"));
      }
      return Typed.of(
          whole == whole.intValue()
              ? Exprs.constant(whole.intValue(), integer())
              : Exprs.constant(whole, bigint()));
    }
    return kind == Literal.Kind.BITS ? parsed(text, builtIn("bit")) : super.literal(kind, text);
  }

  @Override
  public Typed parameter(int index) {
    return asInferred(super.parameter(index));
  }

  /** A parameter has the type that its first use gave it. */
  private Typed asInferred(Typed value) {
    DataType type =
        value.isUntyped() && Expr.operationOf(value.rex()) instanceof Operation.Parameter open
            ? environment.parameters().inferred(open.index())
            : null;
    return type == null ? value : requireNonNull(coerce(value, type, CastContext.IMPLICIT));
  }

  @Override
  public Typed settle(Typed value) {
    if (value.isUntyped() && Expr.operationOf(value.rex()) instanceof Operation.Parameter open) {
      // A select list's item may yet take its type from INSERT or a set operator.
      environment.parameters().suggest(open.index(), text());
      return value.with(intrinsic("$convert", text(), value.rex()));
    }
    return value.isUntyped()
        ? value.with(fromUnknown(value.rex(), text(), CastContext.IMPLICIT))
        : value;
  }

  @Override
  public Typed ofAnyType(Typed value) {
    if (value.isUntyped() && Expr.operationOf(value.rex()) instanceof Operation.Parameter open) {
      environment.parameters().leaveUntold(open.index());
      return value.with(intrinsic("$convert", text(), value.rex()));
    }
    return settle(value);
  }

  @Override
  protected RexNode rowField(Typed value) {
    // A literal stays untyped within its row, which therefore compares with no other as a whole.
    return Exprs.isConstant(value.rex()) ? value.rex() : ofAnyType(value).rex();
  }

  @Override
  public @Nullable Typed coerce(Typed value, DataType target, CastContext context) {
    DataType source = value.type();
    if (source.equals(target)
        || (source.isRow() && target == PseudoTypes.RECORD)
        || Polymorphism.isPlaceholder(target)) {
      return value;
    } else if (source.isRow() && target.isRow()) {
      return source.is(PseudoTypes.RECORD)
              && (context != CastContext.EXPLICIT || !isOpaque(value.rex()))
          ? convertRow(value, target, context)
          : null;
    }
    RexNode converted =
        value.isUntyped()
            ? fromUnknown(value.rex(), target, context)
            : convert(value.rex(), target, context);
    return converted == null ? null : result(converted, List.of(value));
  }

  /**
   * Whether a record is neither a constructor nor a table's whole row, the two that can be cast.
   */
  private static boolean isOpaque(RexNode row) {
    Operation operation = Expr.operationOf(row);
    return operation instanceof Operation.Invoke call
        ? !call.routine().name().equals("$row")
        : operation != Operation.Control.CASE
            && !(operation instanceof Operation.Variable)
            && !(operation instanceof Operation.Parameter);
  }

  @Override
  protected boolean convertsThroughText(DataType source, DataType target, CastContext context) {
    return (target.category() == Category.STRING && context != CastContext.IMPLICIT)
        || (source.category() == Category.STRING && context == CastContext.EXPLICIT);
  }

  /** Whether {@link #coerce} would convert implicitly, as far as the types alone tell. */
  boolean isImplicit(DataType source, DataType target) {
    if (source.is(target)
        || source.category() == Category.UNKNOWN
        || Polymorphism.isPlaceholder(target)) {
      return true;
    } else if (source.isRow() && target.isRow()) {
      return source.is(PseudoTypes.RECORD) || target.is(PseudoTypes.RECORD);
    } else if (source.isArray() && target.isArray()) {
      return isImplicit(source.element(), target.element());
    }
    return dialect.library().cast(source, target, CastContext.IMPLICIT) != null;
  }

  @Override
  public Column column(
      String name, TypeName typeName, @Nullable String collation, @Nullable String strictTable) {
    DataType type = storable(name, type(typeName));
    Typed value = result(Exprs.constant(null, type), List.of());
    return Column.plain(
        name,
        type,
        type.name(),
        (collation == null ? value : collate(value, collation)).collation());
  }

  @Override
  public List<Typed> unify(List<Typed> values, String construct, @Nullable DataType desired) {
    DataType type = PseudoTypes.UNKNOWN;
    boolean identical = true;
    for (Typed value : values) {
      DataType next = prefer(type, value.type());
      if (next == null) {
        throw profile.error(Problem.TYPES_DO_NOT_MATCH, construct, type, value.type());
      }
      type = next;
      identical &= value.type().equals(values.get(0).type());
    }
    DataType common = type == PseudoTypes.UNKNOWN ? text() : identical ? type : type.base();
    List<Typed> unified = new ArrayList<>(values.size());
    for (Typed value : values) {
      Typed converted = coerce(value, common, CastContext.IMPLICIT);
      if (converted == null) {
        throw SqlState.CANNOT_COERCE.error(
            "%s could not convert type %s to %s", construct, value.type(), common);
      }
      unified.add(converted.with(Exprs.relabel(converted.rex(), common)));
    }
    return unified;
  }

  /** Of the type so far and the next, the one to go on with; null if their categories differ. */
  private @Nullable DataType prefer(DataType soFar, DataType next) {
    if (soFar == PseudoTypes.UNKNOWN || next == PseudoTypes.UNKNOWN) {
      return soFar == PseudoTypes.UNKNOWN ? next : soFar;
    } else if (soFar.category() != next.category()
        || soFar.is(PseudoTypes.RECORD) != next.is(PseudoTypes.RECORD)) {
      return null;
    }
    return !soFar.isPreferred() && isImplicit(soFar, next) && !isImplicit(next, soFar)
        ? next
        : soFar;
  }

  @Override
  protected @Nullable DataType commonTypeOrNull(List<DataType> types) {
    DataType type = PseudoTypes.UNKNOWN;
    for (int i = 0; type != null && i < types.size(); i++) {
      type = prefer(type, types.get(i));
    }
    for (int i = 0; type != null && i < types.size(); i++) {
      type = isImplicit(types.get(i), type) ? type : null;
    }
    return type;
  }

  @Override
  public Resolved resolve(Call call, List<Routine> overloads) {
    Candidate chosen = new PostgresOverloads(this, call).choose(overloads);
    return finish(
        call, chosen, requireNonNull(Polymorphism.of(chosen.wanted(), call.arguments(), this)));
  }

  /** Integers divide as decimals. */
  @Override
  protected Typed otherQuotient(List<Typed> operands, @Nullable DataType desired) {
    Typed own = operator("/", operands, desired);
    if (!own.type().name().startsWith("int") || own.type().category() != Category.NUMERIC) {
      return own;
    }
    List<Typed> decimals =
        operands.stream()
            .map(value -> requireNonNull(coerce(value, builtIn("numeric"), CastContext.EXPLICIT)))
            .toList();
    return operator("/", decimals, desired);
  }

  @Override
  public Operands operands(Comparison comparison, Typed first, Typed second) {
    Typed left = asInferred(first);
    Typed right = asInferred(second);
    DataType type = left.type();
    if (!(type.is(right.type()) && type.isOrdered() && !left.isUntyped())) {
      List<Routine> overloads = new ArrayList<>(dialect.routines(comparison.operator()));
      overloads.addAll(ComparisonOverloads.postgres(dialect.library()));
      Resolved call =
          resolve(Call.operator(comparison.operator(), List.of(left, right), null), overloads);
      if (!ComparisonOverloads.isGeneric(call.routine())) {
        return declared(call);
      }
      List<Typed> same =
          call.arguments().get(0).type().isRow()
              ? call.arguments()
              : unify(call.arguments(), "comparison", null);
      return ordered(same.get(0), same.get(1));
    }
    return ordered(left, right);
  }

  private Operands ordered(Typed left, Typed right) {
    return Operands.ordered(
        left, right, ordering(left.type(), derive(List.of(left, right)).collation()));
  }

  @Override
  public Typed collate(Typed value, String name) {
    if (!value.isUntyped() && !value.type().codec().isCollatable()) {
      throw SqlState.DATATYPE_MISMATCH.error(
          "collations are not supported by type %s", value.type());
    }
    return value.with(new Derivation(PostgresCollations.named(name), Derivation.Strength.EXPLICIT));
  }

  @Override
  public Derivation derive(List<Typed> arguments) {
    Derivation derived = Derivation.NONE;
    Derivation lacking = null;
    boolean told = false;
    for (Typed argument : arguments) {
      if (PostgresCollations.isLacking(argument.derivation())) {
        lacking = argument.derivation();
      } else {
        told |= argument.type().codec().isCollatable();
        derived = PostgresCollations.combine(derived, argument.derivation());
      }
    }
    return lacking == null || told ? derived : lacking;
  }

  @Override
  public Typed result(RexNode value, List<Typed> operands) {
    Derivation derived = derive(operands);
    if (Exprs.typeOf(value).name().equals("name")
        && !derived.isExplicit()
        && derived.collation().equals(Collation.DEFAULT)) {
      derived = Derivation.implicit(PostgresCollations.named("C"));
    }
    return Exprs.typeOf(value).codec().isCollatable()
        ? Typed.of(value).with(derived)
        : Typed.of(value);
  }

  @Override
  public Key key(Typed value, boolean descending, @Nullable Boolean nullsFirst) {
    if (value.derivation().strength() == Derivation.Strength.CONFLICT
        && value.collation() instanceof PostgresCollations.Conflict conflict) {
      throw conflict.mismatch();
    }
    return super.key(value, descending, nullsFirst);
  }

  /** A row within a row constructor compares as a whole. */
  @Override
  public @Nullable List<Typed> fields(Typed value) {
    List<Typed> fields = value.fields();
    return fields == null ? null : fields.stream().map(field -> field.with(field.rex())).toList();
  }

  /** Only the items that read no column take a common type, and arrays never do. */
  @Override
  public List<Typed> listItems(Typed value, List<Typed> items) {
    Map<Boolean, List<Typed>> readsRow =
        items.stream()
            .collect(Collectors.partitioningBy(item -> Expr.has(item.rex(), Expr.Trait.READS_ROW)));
    List<Typed> fixed = requireNonNull(readsRow.get(false));
    if (fixed.size() < 2
        || value.type().isArray()
        || fixed.stream().anyMatch(item -> item.type().isArray())) {
      return items;
    }
    Derivation shared = derive(fixed);
    return Stream.concat(
            super.listItems(value, fixed).stream()
                .map(item -> item.type().codec().isCollatable() ? item.with(shared) : item),
            requireNonNull(readsRow.get(true)).stream())
        .toList();
  }

  @Override
  public DataType preparedType(Parameters parameters, int index) {
    return parameters.determined(index);
  }

  @Override
  public Collation fieldCollation(Collation own) {
    return own;
  }

  @Override
  public Field viewColumn(String name, Typed value) {
    if (value.collation() instanceof PostgresCollations.Conflict) {
      throw SqlState.INDETERMINATE_COLLATION.error(
          "could not determine which collation to use for view column \"%s\"", name);
    }
    return new Field(name, value.type(), value.collation());
  }

  @Override
  public Typed invoke(Resolved call) {
    PostgresCollations.checkCall(call.routine().name(), derive(call.arguments()).collation());
    return super.invoke(call);
  }
}
