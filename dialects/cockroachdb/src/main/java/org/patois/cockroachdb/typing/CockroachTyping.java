package org.patois.cockroachdb.typing;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Utf8;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.postgresql.typing.ComparisonOverloads;
import org.patois.postgresql.typing.StaticTyping;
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
import org.patois.typing.Polymorphism;
import org.patois.typing.Resolved;
import org.patois.typing.Typed;

/** CockroachDB's typing: nothing converts implicitly, but constants become the desired type. */
public final class CockroachTyping extends StaticTyping {
  private static final Set<String> MISSING_TYPES =
      Set.of(
          "inet",
          "oid",
          "regclass",
          "regnamespace",
          "regproc",
          "regprocedure",
          "regtype",
          "int2vector",
          "oidvector",
          "timetz");
  private static final Set<String> TRANSACTION_CLOCKS =
      Set.of("now", "current_timestamp", "transaction_timestamp");

  /** Where each arm is typed on its own, so that its constants do not follow the other arms. */
  private static final Set<String> ROW_SOURCES = Set.of("UNION", "INTERSECT", "EXCEPT", "VALUES");

  CockroachTyping(Dialect dialect, Environment environment) {
    super(dialect, environment);
  }

  @Override
  public Typed literal(Literal.Kind kind, String text) {
    return switch (kind) {
      case NUMBER -> {
        ExactNumber number = ExactNumber.parse(text);
        yield number == null ? parsed(text, builtIn("numeric")) : CockroachConstants.of(number);
      }
      case BYTES -> Typed.of(Exprs.constant(text, CockroachConstants.BYTES));
      case BITS -> parsed(text.substring(1), builtIn("varbit"));
      default -> super.literal(kind, text);
    };
  }

  @Override
  public DataType type(TypeName name) {
    if (MISSING_TYPES.contains(name.name())) {
      throw SqlError.unsupported("the type " + name.name());
    }
    DataType type = super.type(name);
    if (type.isArray() && type.element().name().equals("jsonb")) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error("arrays of jsonb not allowed");
    }
    return type;
  }

  /** NULL keeps its unknown type, which every type accepts. */
  @Override
  public Typed settle(Typed value) {
    if (!value.isUntyped()
        || Exprs.isConstant(value.rex()) && !CockroachConstants.isConstant(value)) {
      return value;
    } else if (Expr.operationOf(value.rex()) instanceof Operation.Parameter) {
      return value.with(fromUnknown(value.rex(), text(), CastContext.IMPLICIT));
    }
    List<String> available = CockroachConstants.availableTypes(value);
    return available.isEmpty()
        ? value
        : become(value, builtIn(available.get(0)), CastContext.IMPLICIT);
  }

  /** Whether a value is NULL or a parameter, which can have any type. */
  static boolean isOpen(Typed value) {
    return value.isUntyped() && !CockroachConstants.isConstant(value);
  }

  /** As {@link #settle}, but a parameter stays open. */
  Typed natural(Typed value) {
    return isOpen(value) ? value : settle(value);
  }

  @Override
  public Typed favour(Typed value, @Nullable DataType desired) {
    return desired != null
            && CockroachConstants.isConstant(value)
            && CockroachConstants.canBecome(value, desired)
            && CollatedString.collationOf(desired) == null
        ? become(value, desired.base(), CastContext.IMPLICIT)
        : value;
  }

  @Override
  public @Nullable DataType desiredArgument(String name, List<Typed> earlier, int count) {
    List<Typed> arguments = new ArrayList<>(earlier);
    arguments.addAll(Collections.nCopies(count - earlier.size(), literal(Literal.Kind.NULL, "")));
    return new CockroachOverloads(this, Call.operator(name, arguments, null))
        .agreedType(
            Comparison.of(name) == null ? dialect.routines(name) : comparisons(name),
            earlier.size());
  }

  private List<Routine> comparisons(String symbol) {
    List<Routine> overloads = new ArrayList<>(ComparisonOverloads.cockroach(dialect.library()));
    overloads.addAll(dialect.routines(symbol));
    return overloads;
  }

  @Override
  public String nameOf(DataType type) {
    List<Field> fields = type.fields();
    if (fields == null) {
      return type.isArray()
          ? nameOf(type.element()) + "[]"
          : type.isRow() ? "tuple" : type.base().displayName();
    }
    return fields.stream()
        .map(field -> nameOf(field.type()) + (type.isLabelled() ? " AS " + field.name() : ""))
        .collect(Collectors.joining(", ", "tuple{", "}"));
  }

  @Override
  public void checkSortable(Typed value) {
    if (value.type().isArray() || value.type().name().equals("jsonb")) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "can't order by column type %s", nameOf(value.type()));
    }
  }

  @Override
  public void checkResult(DataType type) {
    if (type.isArray() && type.element().isArray()) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error("arrays cannot have arrays as element type");
    }
  }

  /** A stored TIMESTAMPTZ forgets its zone, and a DATE column may take the transaction's date. */
  @Override
  public Typed assign(Typed value, Column column) {
    DataType type = column.type();
    boolean today =
        type.is(builtIn("date"))
            && Expr.operationOf(value.rex()) instanceof Operation.Invoke call
            && TRANSACTION_CLOCKS.contains(call.routine().name());
    Typed stored =
        super.assign(today ? invoke(resolve(Call.function("current_date"))) : value, column);
    return (type.isArray() ? type.element() : type).is(builtIn("timestamptz"))
        ? Typed.of(intrinsic("$in_utc", type, stored.rex()))
        : stored;
  }

  /** It does for the types whose equal values can differ, as 1.0 and 1.00, or 0 and -0, do. */
  @Override
  public boolean rightJoinPrefersLeft(DataType left, DataType right) {
    return CollatedString.collationOf(left) != null
        || Stream.of(Set.of("numeric"), Set.of("float4", "float8"))
            .anyMatch(family -> family.contains(left.name()) && family.contains(right.name()));
  }

  private Typed become(Typed constant, DataType target, CastContext context) {
    Object value = Exprs.valueOf(constant.rex());
    DataType base = target.base();
    if (value instanceof ExactNumber number) {
      value =
          base.equals(bigint())
              ? (Object) number.value().getNumerator().longValue()
              : base.equals(real())
                  ? (Object) number.toDouble()
                  : base.parse(number.decimalText(), environment.session());
    } else if (value != null && constant.type() == CockroachConstants.BYTES) {
      byte[] bytes = ((String) value).getBytes(StandardCharsets.ISO_8859_1);
      if (!base.equals(text())) {
        return requireNonNull(
            coerce(
                Typed.of(Exprs.constant(bytes, builtIn("bytea"))), target, CastContext.EXPLICIT));
      }
      if (!Utf8.isWellFormed(bytes)) {
        throw SqlError.unsupported("a string that is not valid UTF-8");
      }
      value = new String(bytes, StandardCharsets.UTF_8);
    } else {
      return Typed.of(fromUnknown(constant.rex(), target, context));
    }
    return Typed.of(fit(Exprs.constant(value, base), target, context));
  }

  @Override
  public @Nullable Typed coerce(Typed value, DataType target, CastContext context) {
    DataType source = value.type();
    if (source.equals(target)
        || (source.isRow() && target == PseudoTypes.RECORD)
        || Polymorphism.isPlaceholder(target)) {
      return value;
    } else if (source.isRow() && target.isRow()) {
      return convertRow(value, target, context);
    } else if (target.category() == Category.UNKNOWN) {
      return null;
    } else if (value.isUntyped()
        && CockroachConstants.canBecome(value, target)
        && (CollatedString.collationOf(target) == null || !CockroachConstants.isConstant(value))) {
      return become(value, target, context);
    }
    refuseTooLarge(value, target, context);
    RexNode converted =
        convert(
            settle(value).rex(),
            target,
            context == CastContext.EXPLICIT ? context : CastContext.IMPLICIT);
    return converted == null ? null : Typed.of(converted);
  }

  private void refuseTooLarge(Typed value, DataType target, CastContext context) {
    if (context != CastContext.EXPLICIT
        && target.is(bigint())
        && Exprs.valueOf(value.rex()) instanceof ExactNumber number
        && number.isWhole()) {
      throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("numeric constant out of int64 range");
    }
  }

  @Override
  protected boolean convertsThroughText(DataType source, DataType target, CastContext context) {
    return context == CastContext.EXPLICIT
        && (source.is(text()) || target.is(text()) || CollatedString.collationOf(source) != null);
  }

  @Override
  public Typed require(Typed value, DataType type, String construct) {
    Typed converted = coerce(value, type, CastContext.IMPLICIT);
    String phrase =
        switch (construct) {
          case "AND", "OR", "NOT" -> construct + " argument";
          case "IF" -> "IF condition";
          case "CASE/WHEN" -> "condition";
          case "FILTER" -> "FILTER expression";
          default -> null;
        };
    if (converted == null && construct.startsWith("IS ")) {
      throw incomparable("<" + nameOf(settle(value).type()) + "> " + construct);
    } else if (converted == null && phrase != null) {
      throw SqlState.DATATYPE_MISMATCH.error(
          "incompatible %s type: %s", phrase, settle(value).type());
    }
    return converted != null
        ? converted
        : super.require(value, type, construct.replace("JOIN/", ""));
  }

  @Override
  public Column column(
      String name, TypeName typeName, @Nullable String collation, @Nullable String strictTable) {
    DataType type = storable(name, type(typeName));
    if (collation != null) {
      DataType element = type.isArray() ? type.element() : type;
      if (!element.is(text())) {
        throw SqlState.DATATYPE_MISMATCH.error(
            "COLLATE declaration for non-string-typed column \"%s\"", name);
      }
      DataType collated =
          decorated(
                  () -> CollatedString.type(collation),
                  message -> SqlState.SYNTAX_ERROR.error("syntax error: %s", message))
              .withModifiers(element.modifiers());
      type = type.isArray() ? collated.array() : collated;
    }
    return Column.plain(name, type, type.name(), Collation.DEFAULT);
  }

  @Override
  public List<Typed> unify(List<Typed> values, String construct, @Nullable DataType desired) {
    List<Typed> arms =
        ROW_SOURCES.contains(construct) ? values.stream().map(this::natural).toList() : values;
    DataType type = commonType(arms, desired);
    List<Typed> unified = new ArrayList<>();
    for (Typed value : arms) {
      Typed converted =
          decorated(
              () -> coerce(value, type, CastContext.IMPLICIT),
              message -> mismatch(construct, message));
      if (converted == null) {
        throw mismatch(construct, type, value);
      }
      unified.add(converted);
    }
    return unified;
  }

  private static <T extends @Nullable Object> T decorated(
      Supplier<T> step, Function<String, SqlError> decoration) {
    try {
      return step.get();
    } catch (SqlError e) {
      throw new SqlError(e.state(), decoration.apply(e.getMessage()).getMessage());
    }
  }

  /** The value and all the items must have one type. */
  @Override
  public List<Typed> listItems(Typed value, List<Typed> items) {
    List<Typed> all = new ArrayList<>(List.of(value));
    all.addAll(items);
    return all.stream().anyMatch(item -> item.type().isRow())
        ? items
        : unify(all, "IN", null).subList(1, all.size());
  }

  private DataType commonType(List<Typed> values, @Nullable DataType desired) {
    List<Typed> typed = values.stream().filter(value -> !value.isUntyped()).toList();
    if (!typed.isEmpty() && typed.stream().allMatch(value -> value.type().fields() != null)) {
      return commonRowType(typed);
    } else if (!typed.isEmpty()) {
      DataType first =
          typed.stream()
              .map(Typed::type)
              .filter(type -> !type.isArray() || type.element() != PseudoTypes.UNKNOWN)
              .findFirst()
              .orElse(typed.get(0).type());
      return first.constrains() ? first.base() : first;
    }
    List<Typed> constants = values.stream().filter(CockroachConstants::isConstant).toList();
    if (desired != null
        && !Polymorphism.isPlaceholder(desired)
        && constants.stream()
            .allMatch(constant -> CockroachConstants.canBecome(constant, desired))) {
      return desired.base();
    } else if (constants.isEmpty()) {
      return settle(values.get(0)).type();
    }
    String common = CockroachConstants.commonType(constants);
    return common == null ? settle(constants.get(0)).type() : builtIn(common);
  }

  private DataType commonRowType(List<Typed> rows) {
    List<Field> first = requireNonNull(rows.get(0).type().fields());
    List<List<Typed>> all = rows.stream().map(row -> requireNonNull(fields(row))).toList();
    List<Field> common = new ArrayList<>();
    for (int i = 0; i < first.size(); i++) {
      int position = i;
      List<Typed> column =
          all.stream().filter(row -> row.size() > position).map(row -> row.get(position)).toList();
      common.add(new Field(first.get(i).name(), commonType(column, null)));
    }
    return DataType.record(common);
  }

  private SqlError mismatch(String construct, DataType wanted, Typed value) {
    String found = nameOf(settle(value).type());
    return switch (construct) {
      case "UNION", "INTERSECT", "EXCEPT" ->
          profile.error(Problem.TYPES_DO_NOT_MATCH, construct, nameOf(wanted), found);
      case "VALUES" -> profile.error(Problem.TYPES_DO_NOT_MATCH, construct, found, nameOf(wanted));
      case "JOIN/USING" ->
          profile.error(
              Problem.TYPES_DO_NOT_MATCH,
              construct,
              nameOf(wanted) + " for left",
              found + " for right");
      default ->
          mismatch(
              construct,
              String.format(
                  "expected %s to be of type %s, found type %s",
                  Objects.requireNonNullElse(Exprs.valueOf(value.rex()), "an expression"),
                  nameOf(wanted),
                  found));
    };
  }

  private static SqlError mismatch(String construct, String detail) {
    return switch (construct) {
      case "IN", "comparison" -> incomparable(detail);
      case "CASE" -> SqlState.DATATYPE_MISMATCH.error("incompatible value type: %s", detail);
      case "CASE/WHEN" ->
          SqlState.DATATYPE_MISMATCH.error("incompatible condition type: %s", detail);
      case "ARRAY", "GREATEST", "LEAST" -> SqlState.DATATYPE_MISMATCH.error("%s", detail);
      default ->
          SqlState.DATATYPE_MISMATCH.error("incompatible %s expressions: %s", construct, detail);
    };
  }

  private static SqlError incomparable(String detail) {
    return SqlState.INVALID_PARAMETER_VALUE.error("unsupported comparison operator: %s", detail);
  }

  @Override
  protected @Nullable DataType commonTypeOrNull(List<DataType> types) {
    return types.stream().allMatch(types.get(0)::is) ? types.get(0) : null;
  }

  @Override
  public Typed operator(String symbol, List<Typed> operands, @Nullable DataType desired) {
    Typed folded = CockroachConstants.fold(symbol, operands);
    if (folded != null) {
      return folded;
    }
    return symbol.equals("+") && operands.size() == 1
        ? operands.get(0)
        : super.operator(symbol, operands, desired);
  }

  @Override
  public Resolved resolve(Call call, List<Routine> overloads) {
    CockroachOverloads choice = new CockroachOverloads(this, call);
    Candidate chosen = choice.choose(overloads);
    Signature signature = chosen.routine().signature();
    if (signature.returnsSet()
        && !signature.result().is(bigint())
        && chosen.wanted().contains(PseudoTypes.ANY_ARRAY)
        && call.arguments().get(0).isUntyped()) {
      throw SqlState.DATATYPE_MISMATCH.error(
          "could not determine polymorphic type: %s(unknown)", call.name());
    }
    return finish(call, chosen, requireNonNull(choice.polymorphism(chosen)));
  }

  /** Integers divide without a remainder. */
  @Override
  protected Typed otherQuotient(List<Typed> operands, @Nullable DataType desired) {
    return operands.stream().allMatch(value -> settle(value).type().is(bigint()))
        ? operator("//", operands.stream().map(this::settle).toList(), desired)
        : operator("/", operands, desired);
  }

  @Override
  public Operands operands(Comparison comparison, Typed left, Typed right) {
    List<Typed> pair = List.of(left, right);
    if (isOpen(left) || isOpen(right) || (!left.isUntyped() && left.type().is(right.type()))) {
      pair = unify(pair, "comparison", null);
    } else {
      Resolved call =
          resolve(
              Call.operator(comparison.operator(), pair, null), comparisons(comparison.operator()));
      pair = call.arguments();
      if (!ComparisonOverloads.isGeneric(call.routine())) {
        return declared(call);
      }
    }
    return Operands.ordered(
        pair.get(0), pair.get(1), ordering(pair.get(0).type(), Collation.DEFAULT));
  }

  @Override
  public @Nullable List<Typed> fields(Typed value) {
    List<Field> own = value.type().fields();
    if (own == null || value.fields() != null) {
      return value.fields();
    }
    return IntStream.range(0, own.size()).mapToObj(index -> field(value, index)).toList();
  }

  @Override
  public Typed collate(Typed value, String locale) {
    Typed string =
        CollatedString.collationOf(value.type()) != null
            ? value
            : coerce(value, text(), CastContext.IMPLICIT);
    if (string == null) {
      throw SqlState.DATATYPE_MISMATCH.error(
          "incompatible type for COLLATE: %s", settle(value).type());
    }
    return Typed.of(Exprs.relabel(string.rex(), CollatedString.type(locale)));
  }

  @Override
  public Derivation derive(List<Typed> arguments) {
    Collation own =
        arguments.size() == 1 ? CollatedString.collationOf(arguments.get(0).type()) : null;
    return own == null ? Derivation.NONE : Derivation.implicit(own);
  }

  @Override
  public Typed result(RexNode value, List<Typed> operands) {
    return Typed.of(value);
  }

  @Override
  public String frameClause(String side, String unit) {
    return side.equals("starting") ? "WINDOW FRAME START" : "WINDOW FRAME END";
  }

  @Override
  public Typed rangeDistance(Typed offset, DataType offsetType, DataType keyType, String side) {
    return require(offset, offsetType, frameClause(side, "RANGE"));
  }
}
