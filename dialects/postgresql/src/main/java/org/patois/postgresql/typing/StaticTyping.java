package org.patois.postgresql.typing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.catalog.UserType;
import org.patois.catalog.View;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.function.Volatility;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.profile.Choice;
import org.patois.profile.Profile;
import org.patois.session.Session;
import org.patois.syntax.Literal;
import org.patois.syntax.TypeName;
import org.patois.type.Category;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.Ordering;
import org.patois.type.PseudoTypes;
import org.patois.typing.Call;
import org.patois.typing.Candidate;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Operands;
import org.patois.typing.Polymorphism;
import org.patois.typing.Qualifiers;
import org.patois.typing.Resolved;
import org.patois.typing.Typed;
import org.patois.typing.Typing;

/** What PostgreSQL and CockroachDB share: every expression has one type, known in advance. */
public abstract class StaticTyping extends Typing {
  private final boolean movesNan;

  protected StaticTyping(Dialect dialect, Environment environment) {
    super(dialect, environment);
    this.movesNan = dialect.departs(Choice.NAN_ORDER);
  }

  protected final DataType builtIn(String name) {
    return dialect.library().type(name);
  }

  @Override
  public Typed literal(Literal.Kind kind, String text) {
    return switch (kind) {
      case BOOLEAN -> Typed.of(truth(text.equals("true")));
      case NULL -> Typed.of(Exprs.constant(null, PseudoTypes.UNKNOWN));
      default -> Typed.of(Exprs.constant(text, PseudoTypes.UNKNOWN));
    };
  }

  protected final Typed parsed(String text, DataType type) {
    try {
      return Typed.of(Exprs.constant(type.parse(text, constantSession()), type));
    } catch (SqlError e) {
      throw e.inLiteral(text);
    }
  }

  @Override
  public DataType type(TypeName name) {
    DataType type = name.spelling == TypeName.Spelling.COLUMN ? columnType(name) : named(name);
    if (type == null) {
      throw SqlState.UNDEFINED_OBJECT.error(
          "type \"%s\" does not exist", String.join(".", path(name)) + (name.array ? "[]" : ""));
    }
    type = type.withModifiers(name.modifiers);
    return name.array ? type.array() : type;
  }

  private static List<String> path(TypeName name) {
    return Stream.concat(name.qualifier.stream(), Stream.of(name.name())).toList();
  }

  private @Nullable DataType named(TypeName name) {
    return name.spelling == TypeName.Spelling.KEYWORD && name.name().equals("integer")
        ? integer()
        : findType(
            Qualifiers.schema(name.qualifier, name.name(), environment, Problem.NO_SUCH_SCHEMA),
            name.name());
  }

  private DataType columnType(TypeName name) {
    Qualifiers.checkTable(name.qualifier, environment);
    SchemaObject table = environment.namespace().find(name.qualifier);
    DataType row = table == null ? null : rowType(table);
    List<Field> columns = row == null ? null : row.fields();
    if (columns == null) {
      throw profile.error(Problem.NO_SUCH_TABLE, String.join(".", name.qualifier));
    }
    return columns.stream()
        .filter(column -> column.name().equals(name.name()))
        .findFirst()
        .orElseThrow(
            () ->
                profile.error(
                    Problem.NO_SUCH_UPDATE_COLUMN, name.name(), Util.last(name.qualifier)))
        .type();
  }

  @Override
  public final @Nullable DataType findType(String name) {
    return findType(null, name);
  }

  private @Nullable DataType findType(@Nullable String schema, String name) {
    DataType type =
        schema == null || schema.equals(Qualifiers.BUILT_IN)
            ? dialect.library().findType(name)
            : null;
    if (type != null) {
      return type;
    }
    SchemaObject object =
        schema == null
            ? environment.namespace().find(List.of(name))
            : environment.namespace().findIn(schema, name);
    if (object == null) {
      DataType element = name.startsWith("_") ? findType(schema, name.substring(1)) : null;
      return element == null ? null : element.array();
    }
    environment.dependencies().add(object.identity());
    return rowType(object);
  }

  private static @Nullable DataType rowType(SchemaObject object) {
    if (object instanceof TableDefinition table) {
      return table.rowType();
    }
    return object instanceof UserType own
        ? own.type()
        : object instanceof View view ? view.rowType() : null;
  }

  protected final DataType storable(String column, DataType type) {
    DataType element = type.isArray() ? type.element() : type;
    if (element.category() == Category.PSEUDO
        || element.category() == Category.UNKNOWN
        || element.is(PseudoTypes.RECORD)) {
      throw SqlState.INVALID_TABLE_DEFINITION.error(
          "column \"%s\" has pseudo-type %s", column, type);
    }
    return type;
  }

  @Override
  public Ordering ordering(DataType type, Collation derived) {
    Ordering own = super.ordering(type, derived);
    return movesNan ? NanOrder.moved(type, own, environment.session()) : own;
  }

  @Override
  public Operation.Invoke invocation(Resolved call) {
    Operation.Invoke own = super.invocation(call);
    return movesNan ? NanOrder.call(own, this) : own;
  }

  /** The operands of a comparison that a declared operator makes. */
  protected final Operands declared(Resolved operator) {
    List<Typed> pair = operator.arguments();
    return movesNan && pair.stream().anyMatch(value -> NanOrder.hasNan(value.type()))
        ? NanOrder.compared(operator, this)
        : new Operands(pair.get(0), pair.get(1), null, operator);
  }

  @Override
  public Column columnFor(String name, Typed value) {
    if (value.collation() instanceof PostgresCollations.Conflict) {
      throw SqlState.INDETERMINATE_COLLATION.error(
          "no collation was derived for column \"%s\" with collatable type %s", name, value.type());
    }
    return Column.plain(name, storable(name, value.type()), value.type().name(), value.collation());
  }

  /** Reads an untyped string, NULL or parameter as a type. */
  protected final RexNode fromUnknown(RexNode value, DataType target, CastContext context) {
    if (Exprs.isConstant(value)) {
      Object text = Exprs.valueOf(value);
      return text == null
          ? Exprs.constant(null, target)
          : fit(parsed((String) text, target).rex(), target, context);
    } else if (Expr.operationOf(value) instanceof Operation.Parameter parameter) {
      environment.parameters().infer(parameter.index(), target);
    }
    return fit(intrinsic("$convert", target, value), target, context);
  }

  /** Takes a value of the target's base type to the target. */
  protected final RexNode fit(RexNode value, DataType target, CastContext context) {
    return target.constrains()
        ? intrinsic("$fit", target, value, Exprs.internal(context == CastContext.EXPLICIT))
        : Exprs.relabel(value, target);
  }

  /** Converts a value that has a type, by a declared cast, element by element, or through text. */
  protected final @Nullable RexNode convert(RexNode value, DataType target, CastContext context) {
    DataType source = Exprs.typeOf(value);
    if (source.equals(target)) {
      return value;
    } else if (source.is(target)) {
      return fit(value, target, context);
    }
    Routine cast = dialect.library().cast(source, target, context);
    if (cast != null) {
      return fit(apply(cast, target, List.of(value)), target, context);
    } else if (source.isArray() && target.isArray()) {
      Typed element =
          coerce(
              Typed.of(Expr.of(Operation.Control.ELEMENT, source.element())),
              target.element(),
              context);
      return element == null ? null : Expr.of(Operation.Control.MAP, target, value, element.rex());
    }
    return convertsThroughText(source, target, context)
        ? fit(
            throughText(value, target.category() == Category.TIMESPAN ? target.base() : target),
            target,
            context)
        : null;
  }

  /** The text of times and containers depends on the session; other conversions fold early. */
  private RexNode throughText(RexNode value, DataType target) {
    Routine convert = dialect.routines("$convert").get(0);
    boolean stable =
        Stream.of(Exprs.typeOf(value), target)
            .map(DataType::category)
            .anyMatch(
                Set.of(
                        Category.DATETIME,
                        Category.TIMESPAN,
                        Category.ARRAY,
                        Category.COMPOSITE,
                        Category.ENUM)
                    ::contains);
    return apply(
        stable
            ? convert
            : new Routine(
                convert.signature(),
                convert.code(),
                true,
                Volatility.IMMUTABLE,
                false,
                convert.help(),
                true),
        target,
        List.of(value));
  }

  protected abstract boolean convertsThroughText(
      DataType source, DataType target, CastContext context);

  /** Converts a row field by field; null where one does not convert. */
  protected final @Nullable Typed convertRow(Typed row, DataType target, CastContext context) {
    List<Field> wanted = requireNonNull(target.fields());
    List<Field> own = row.type().fields();
    if (own == null || own.size() != wanted.size()) {
      return null;
    }
    Typed subject = Typed.of(Expr.of(Operation.Control.SUBJECT, row.type()));
    List<RexNode> values = new ArrayList<>();
    for (int i = 0; i < own.size(); i++) {
      Typed converted =
          coerce(
              row.fields() != null ? row.fields().get(i) : field(subject, i),
              wanted.get(i).type(),
              context);
      if (converted == null) {
        return null;
      }
      values.add(converted.rex());
    }
    RexNode built = intrinsic("$row", target, values);
    if (row.fields() != null) {
      return Typed.of(built);
    }
    RexNode isNull = Expr.of(Operation.Control.IS_NULL, bool(), subject.rex());
    return Typed.of(
        Expr.of(
            Operation.Control.LET,
            target,
            row.rex(),
            Expr.of(Operation.Control.CASE, target, isNull, Exprs.constant(null, target), built)));
  }

  @Override
  public Typed cast(Typed value, TypeName name) {
    DataType target = type(name);
    Typed converted = coerce(value, target, CastContext.EXPLICIT);
    if (converted == null) {
      throw profile.error(Problem.INVALID_CAST, settle(value).type(), target);
    }
    return converted;
  }

  /** Converts the arguments of the chosen overload. */
  protected final Resolved finish(Call call, Candidate chosen, Polymorphism types) {
    List<Typed> arguments = new ArrayList<>();
    for (int i = 0; i < chosen.wanted().size(); i++) {
      Typed argument = call.arguments().get(i);
      DataType wanted = types.apply(chosen.wanted().get(i));
      Typed converted =
          wanted == PseudoTypes.ANY
              ? ofAnyType(argument)
              : coerce(argument, wanted, CastContext.IMPLICIT);
      if (converted == null) {
        throw profile.error(Problem.INVALID_CAST, settle(argument).type(), wanted);
      }
      arguments.add(converted);
    }
    Signature signature = chosen.routine().signature();
    boolean spread = call.spread() && signature.variadic();
    if (spread && !Util.last(arguments).type().isArray()) {
      throw SqlState.DATATYPE_MISMATCH.error("VARIADIC argument must be an array");
    }
    List<Typed> arranged =
        chosen.arrange(
            arguments, position -> fallback(signature.parameters().get(position), types));
    return new Resolved(chosen.routine(), arranged, resultType(signature, types), spread);
  }

  private Typed fallback(Signature.Parameter parameter, Polymorphism types) {
    DataType type = types.apply(parameter.type());
    String text = requireNonNull(parameter.defaultText());
    if (text.equals(Signature.Parameter.EXPRESSION)) {
      return Typed.of(Exprs.constant(parameter, type));
    }
    return text.equals("null") ? Typed.of(Exprs.constant(null, type)) : parsed(text, type);
  }

  private static DataType resultType(Signature signature, Polymorphism types) {
    List<Field> columns = signature.result().fields();
    if (!signature.result().is(PseudoTypes.RECORD) || columns == null) {
      return types.apply(signature.result());
    }
    return DataType.record(
        columns.stream()
            .map(column -> new Field(column.name(), types.apply(column.type())))
            .toList());
  }

  protected static String describe(Call call) {
    return call.arguments().stream()
        .map(argument -> argument.type().displayName())
        .collect(Collectors.joining(", "));
  }

  @Override
  public RexNode rowCount(Typed value, boolean offset) {
    String clause = offset ? "OFFSET" : "LIMIT";
    Profile words = profile;
    return checkedCount(
        require(value, bigint(), clause).rex(),
        clause,
        count -> {
          if (count != null && (Long) count < 0) {
            throw words.error(offset ? Problem.NEGATIVE_OFFSET : Problem.NEGATIVE_LIMIT);
          }
          return (Long) count;
        });
  }

  @Override
  public RexNode frameRows(Typed value, String side, String unit) {
    return checkedCount(
        require(value, bigint(), frameClause(side, unit)).rex(),
        side,
        count -> {
          if (count == null) {
            throw nullOffset(side);
          } else if ((Long) count < 0) {
            throw SqlState.INVALID_FRAME_SIZE.error("frame %s offset must not be negative", side);
          }
          return (Long) count;
        });
  }

  protected String frameClause(String side, String unit) {
    return unit;
  }

  private static SqlError nullOffset(String side) {
    return SqlState.NULL_VALUE_NOT_ALLOWED.error("frame %s offset must not be null", side);
  }

  @Override
  public RangeOffset frameRange(Typed key, Typed offset, String side, boolean subtract) {
    DataType type = key.type().base();
    boolean temporal = type.category() == Category.DATETIME || type.category() == Category.TIMESPAN;
    if (!temporal && type.category() != Category.NUMERIC) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "RANGE with offset PRECEDING/FOLLOWING is not supported for column type %s", type);
    }
    DataType offsetType =
        temporal
            ? builtIn("interval")
            : type.name().startsWith("int")
                ? bigint()
                : type.name().startsWith("float") ? real() : type;
    Typed distance = rangeDistance(offset, offsetType, type, side);
    Typed measure = rangeMeasure(key);
    Typed subject = Typed.of(Expr.of(Operation.Control.SUBJECT, offsetType));
    RexNode moved =
        requireNonNull(
                coerce(
                    operator(subtract ? "-" : "+", List.of(measure, subject), null),
                    measure.type(),
                    CastContext.EXPLICIT))
            .rex();
    // An overflow, or infinity less infinity, puts the threshold beyond every row.
    RexNode threshold =
        Expr.of(Operation.Control.TRY, measure.type(), moved, Exprs.constant(null, measure.type()));
    if (!temporal && !offsetType.is(bigint())) {
      RexNode isNan =
          Expr.of(
              new Operation.Compare(Comparison.EQUAL, key(measure).ordering()),
              bool(),
              threshold,
              parsed("NaN", measure.type()).rex());
      RexNode wasNumber =
          Expr.of(
              new Operation.Compare(Comparison.NOT_EQUAL, key(measure).ordering()),
              bool(),
              measure.rex(),
              parsed("NaN", measure.type()).rex());
      threshold =
          Expr.of(
              Operation.Control.CASE,
              measure.type(),
              Exprs.and(List.of(isNan, wasNumber)),
              Exprs.constant(null, measure.type()),
              threshold);
    }
    return new RangeOffset(checkedDistance(distance.rex(), side), measure, threshold);
  }

  protected Typed rangeDistance(Typed offset, DataType offsetType, DataType keyType, String side) {
    Typed distance = coerce(offset, offsetType, CastContext.IMPLICIT);
    if (distance == null) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error(
          "RANGE with offset PRECEDING/FOLLOWING is not supported for column type %s and offset type %s",
          keyType, settle(offset).type());
    }
    return distance;
  }

  /** The key in a type where adding an offset neither overflows early nor wraps at midnight. */
  private Typed rangeMeasure(Typed key) {
    DataType type = key.type().base();
    if (type.name().equals("timetz")) {
      Typed epoch =
          invoke(resolve(Call.function("extract", literal(Literal.Kind.STRING, "epoch"), key)));
      return operator("*", List.of(parsed("1 second", builtIn("interval")), epoch), null);
    }
    DataType wider =
        switch (type.name()) {
          case "int2", "int4", "int8" -> builtIn("numeric");
          case "float4" -> real();
          case "date" -> builtIn("timestamp");
          case "time" -> builtIn("interval");
          default -> type;
        };
    return requireNonNull(coerce(key, wider, CastContext.EXPLICIT));
  }

  private RexNode checkedDistance(RexNode distance, String side) {
    DataType type = Exprs.typeOf(distance);
    Object zero = type.parse("0", environment.session());
    RexNode check =
        checkedCount(
            distance,
            side,
            value -> {
              if (value == null) {
                throw nullOffset(side);
              } else if (type.ordering(Collation.DEFAULT).compare(value, zero) < 0
                  || type.format(value, new Session()).equals("NaN")) {
                throw SqlState.INVALID_FRAME_SIZE.error(
                    "invalid preceding or following size in window function");
              }
              return null;
            });
    return Expr.of(Operation.Control.COALESCE, type, Exprs.relabel(check, type), distance);
  }

  /** The items take one type with the value if they can, and are otherwise compared one by one. */
  @Override
  public List<Typed> listItems(Typed value, List<Typed> items) {
    List<Typed> all = new ArrayList<>(List.of(value));
    all.addAll(items);
    if (items.size() < 2 || all.stream().anyMatch(item -> item.type().is(PseudoTypes.RECORD))) {
      return items;
    }
    try {
      return unify(all, "IN", null).subList(1, all.size());
    } catch (SqlError e) {
      if (e.is(SqlState.DATATYPE_MISMATCH) || e.is(SqlState.CANNOT_COERCE)) {
        return items;
      }
      throw e;
    }
  }
}
