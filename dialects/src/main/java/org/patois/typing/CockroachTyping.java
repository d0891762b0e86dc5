package org.patois.typing;

import static java.util.Objects.requireNonNull;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.function.Routine;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.syntax.Form;
import org.patois.syntax.TypeName;
import org.patois.type.Category;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.PseudoTypes;

/** CockroachDB's typing: nothing converts implicitly, but constants become the desired type. */
final class CockroachTyping extends StaticTyping {
  CockroachTyping(Dialect dialect, Environment environment) {
    super(dialect, environment);
  }

  @Override
  public Typed literal(Form form, String text) {
    return switch (form) {
      case NUMBER -> {
        ExactNumber number = ExactNumber.parse(text);
        yield number == null ? parsed(text, builtIn("numeric")) : constant(number);
      }
      case BYTES -> Typed.of(Exprs.constant(text, CockroachConstants.BYTES));
      case BITS -> parsed(text.substring(1), builtIn("varbit"));
      default -> super.literal(form, text);
    };
  }

  private static Typed constant(ExactNumber number) {
    return Typed.of(Exprs.constant(number, CockroachConstants.NUMBER));
  }

  @Override
  public DataType type(TypeName name) {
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
  boolean convertsThroughText(DataType source, DataType target, CastContext context) {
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
    if (converted == null && phrase != null) {
      throw SqlState.DATATYPE_MISMATCH.error(
          "incompatible %s type: %s", phrase, settle(value).type());
    }
    return converted != null ? converted : super.require(value, type, construct);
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
      DataType collated = CollatedString.type(collation).withModifiers(element.modifiers());
      type = type.isArray() ? collated.array() : collated;
    }
    return Column.plain(name, type, type.name(), Collation.DEFAULT);
  }

  @Override
  public List<Typed> unify(List<Typed> values, String construct, @Nullable DataType desired) {
    DataType type = commonType(values, desired);
    List<Typed> unified = new ArrayList<>();
    for (Typed value : values) {
      Typed converted = coerce(value, type, CastContext.IMPLICIT);
      if (converted == null) {
        throw mismatch(construct, type, settle(value));
      }
      unified.add(converted);
    }
    return unified;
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

  private SqlError mismatch(String construct, DataType wanted, Typed found) {
    String detail =
        String.format(
            "expected %s to be of type %s, found type %s", found.rex(), wanted, found.type());
    return switch (construct) {
      case "UNION", "INTERSECT", "EXCEPT", "VALUES", "JOIN/USING" ->
          profile.error(Problem.TYPES_DO_NOT_MATCH, construct, found.type(), wanted);
      case "CASE" -> SqlState.DATATYPE_MISMATCH.error("incompatible value type: %s", detail);
      case "ARRAY", "GREATEST", "LEAST" -> SqlState.DATATYPE_MISMATCH.error("%s", detail);
      default ->
          SqlState.DATATYPE_MISMATCH.error("incompatible %s expressions: %s", construct, detail);
    };
  }

  @Override
  @Nullable DataType commonTypeOrNull(List<DataType> types) {
    return types.stream().allMatch(types.get(0)::is) ? types.get(0) : null;
  }

  @Override
  public Typed operator(String symbol, List<Typed> operands, @Nullable DataType desired) {
    ExactNumber folded = null;
    if (Exprs.valueOf(operands.get(0).rex()) instanceof ExactNumber left) {
      folded =
          operands.size() == 1
              ? left.prefix(symbol)
              : Exprs.valueOf(operands.get(1).rex()) instanceof ExactNumber right
                  ? left.infix(symbol, right)
                  : null;
    }
    if (folded != null) {
      return constant(folded);
    }
    return symbol.equals("+") && operands.size() == 1
        ? operands.get(0)
        : super.operator(symbol, operands, desired);
  }

  @Override
  public Resolved resolve(Call call, List<Routine> overloads) {
    CockroachOverloads choice = new CockroachOverloads(this, call);
    Candidate chosen = choice.choose(overloads);
    return finish(call, chosen, requireNonNull(choice.polymorphism(chosen)));
  }

  @Override
  public Operands operands(Comparison comparison, Typed left, Typed right) {
    List<Typed> pair = List.of(left, right);
    boolean anyNull =
        pair.stream().anyMatch(value -> value.isUntyped() && !CockroachConstants.isConstant(value));
    if (anyNull || (!left.isUntyped() && left.type().is(right.type()))) {
      pair = unify(pair, "comparison", null);
    } else {
      List<Routine> overloads = new ArrayList<>(ComparisonOverloads.cockroach(dialect.library()));
      overloads.addAll(dialect.routines(comparison.operator()));
      Resolved call = resolve(Call.operator(comparison.operator(), pair, null), overloads);
      pair = call.arguments();
      if (!ComparisonOverloads.isGeneric(call.routine())) {
        return new Operands(pair.get(0), pair.get(1), null, call);
      }
    }
    return Operands.ordered(
        pair.get(0), pair.get(1), pair.get(0).type().ordering(Collation.DEFAULT));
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
  String frameClause(String side, String unit) {
    return side.equals("starting") ? "WINDOW FRAME START" : "WINDOW FRAME END";
  }

  @Override
  Typed rangeDistance(Typed offset, DataType offsetType, DataType keyType, String side) {
    return require(offset, offsetType, frameClause(side, "RANGE"));
  }
}
