package org.patois.standard.stored;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;
import org.patois.function.Signature;
import org.patois.interop.CalciteTypes;
import org.patois.interop.CalciteValues;
import org.patois.interop.Kind;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.session.Session;
import org.patois.standard.call.Carriers;
import org.patois.standard.call.Declarations;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** A dialect's expressions for values of Calcite's standard types. */
final class Operands {
  private static final Set<Kind> KINDS =
      Set.of(
          Kind.BOOLEAN,
          Kind.INTEGER,
          Kind.FLOAT,
          Kind.DECIMAL,
          Kind.TEXT,
          Kind.DATE,
          Kind.TIMESTAMP);

  final DataType bool;
  final DataType bigint;
  final DataType real;
  private final Dialect dialect;
  private final RelDataTypeFactory types;
  private final CalciteValues values;

  Operands(Dialect dialect, RelDataTypeFactory types) {
    this.dialect = dialect;
    this.types = types;
    this.values = new CalciteValues(dialect);
    this.bool = dialect.library().type("bool");
    this.bigint = mapped(types.createSqlType(SqlTypeName.BIGINT));
    this.real = mapped(types.createSqlType(SqlTypeName.DOUBLE));
  }

  private DataType mapped(RelDataType type) {
    return new CalciteTypes(dialect).column("", type).type();
  }

  /** The dialect's type that holds all the values of one of Calcite's; null if there is none. */
  @Nullable DataType typeFor(RelDataType type) {
    Kind kind = CalciteTypes.kind(type);
    if (!KINDS.contains(kind)
        || type.getSqlTypeName() == SqlTypeName.REAL
        || (kind == Kind.TEXT
            && type.getCollation() != null
            && type.getCollation().getCollator() != null)) {
      return null;
    }
    DataType own =
        kind == Kind.BOOLEAN
            ? bool
            : mapped(kind == Kind.TEXT ? types.createSqlType(SqlTypeName.VARCHAR) : type);
    return Kind.of(own) == kind ? own : null;
  }

  @Nullable Output literal(RexLiteral literal) {
    RelDataType type = literal.getType();
    DataType own = typeFor(type);
    if (own == null) {
      return null;
    }
    Object given =
        switch (Kind.of(own)) {
          case BOOLEAN -> literal.getValueAs(Boolean.class);
          case TEXT -> literal.getValueAs(String.class);
          case FLOAT -> literal.getValueAs(Double.class);
          case DECIMAL -> literal.getValueAs(BigDecimal.class);
          case DATE -> literal.getValueAs(Integer.class);
          default -> literal.getValueAs(Long.class);
        };
    if (given instanceof BigDecimal number && number.scale() > type.getScale()) {
      return null;
    }
    boolean same = given == null || given instanceof Boolean || given instanceof Double;
    return Output.standard(
        Exprs.constant(same ? given : values.read(requireNonNull(given), type, own), own), type);
  }

  /** An expression of the kind of a field's type, with the values that Calcite sees; else null. */
  @Nullable RexNode of(Output field) {
    RelDataType type = field.type();
    DataType wanted = typeFor(type);
    DataType given = Exprs.typeOf(field.value());
    if (wanted == null || !field.wrappers().isEmpty()) {
      return null;
    } else if (Kind.of(given) == Kind.of(wanted)
        && (Kind.of(given) == Kind.INTEGER || given.valueClass() == wanted.valueClass())) {
      return field.value();
    } else if (Carriers.of(wanted) != type.getSqlTypeName()) {
      return null;
    } else if (!field.converted()) {
      return Exprs.relabel(field.value(), wanted);
    }
    Session session = dialect.newSession();
    Class<?> plain = Kind.of(wanted) == Kind.TEXT ? Void.class : wanted.valueClass();
    return converted(
        field.value(),
        wanted,
        value -> value.getClass() == plain ? value : values.write(value, given, type, session));
  }

  private static RexNode converted(RexNode value, DataType type, UnaryOperator<Object> function) {
    return call(
        "convert",
        type,
        value,
        Exprs.internal(new CalciteFunctions.Conversion(type.name(), function)));
  }

  static RexNode call(String method, DataType result, RexNode... arguments) {
    return Declarations.call(CalciteFunctions.class, method, List.of(arguments), result);
  }

  /** A value in the widest type of a kind; null unless it is of that kind or an integer. */
  @Nullable RexNode as(Kind kind, RexNode value) {
    DataType type = Exprs.typeOf(value);
    if (Kind.of(type) != Kind.INTEGER) {
      return Kind.of(type) == kind ? value : null;
    }
    RexNode wide =
        type.valueClass() == Long.class
            ? value
            : Exprs.valueOf(value) instanceof Number number
                ? Exprs.constant(number.longValue(), bigint)
                : call("toLong", bigint, value);
    RelDataType standard = types.createSqlType(SqlTypeName.DECIMAL);
    DataType decimal = typeFor(standard);
    if (kind == Kind.DECIMAL && decimal != null) {
      UnaryOperator<Object> exact = whole -> requireNonNull(values.read(whole, standard, decimal));
      Object constant = Exprs.valueOf(wide);
      return constant != null
          ? Exprs.constant(exact.apply(constant), decimal)
          : converted(wide, decimal, exact);
    }
    return kind == Kind.INTEGER ? wide : kind == Kind.FLOAT ? call("toDouble", real, wide) : null;
  }

  /** The dialect's built-in whose parameters are all decimals, as exact as Java's; else null. */
  Operation.@Nullable Invoke onDecimals(String name, List<RexNode> arguments) {
    DataType type = Exprs.typeOf(arguments.get(0)).base();
    return dialect.library().routines(name).stream()
        .filter(
            routine ->
                Lists.transform(routine.signature().parameters(), Signature.Parameter::type)
                    .equals(Collections.nCopies(arguments.size(), type)))
        .findFirst()
        .map(routine -> Declarations.invoke(routine, arguments, type))
        .orElse(null);
  }
}
