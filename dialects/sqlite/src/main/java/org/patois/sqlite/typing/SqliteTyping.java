package org.patois.sqlite.typing;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.collect.Streams;
import com.google.common.primitives.Longs;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.plan.Comparison;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Operation;
import org.patois.plan.Plans;
import org.patois.plan.WindowUse;
import org.patois.sqlite.core.Aggregates;
import org.patois.sqlite.core.DynamicOffsetFunctions;
import org.patois.sqlite.value.Affinity;
import org.patois.sqlite.value.SqliteCollations;
import org.patois.sqlite.value.SqliteNumbers;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.syntax.Literal;
import org.patois.syntax.TypeName;
import org.patois.syntax.WindowSpec;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.type.Ordering;
import org.patois.typing.Call;
import org.patois.typing.Candidate;
import org.patois.typing.Derivation;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Operands;
import org.patois.typing.Polymorphism;
import org.patois.typing.Resolved;
import org.patois.typing.ResultUse;
import org.patois.typing.Typed;
import org.patois.typing.Typing;

/**
 * SQLite's typing: values carry their storage class, while affinity and collation follow from the
 * text. Where the class is known in advance the plan says so, which lets code run unboxed.
 */
public final class SqliteTyping extends Typing {
  private static final int HEX_DIGITS = 16;

  SqliteTyping(Dialect dialect, Environment environment) {
    super(dialect, environment);
  }

  @Override
  public Typed literal(Literal.Kind kind, String text) {
    return Typed.of(
        switch (kind) {
          case NUMBER -> number(text);
          case STRING -> Exprs.constant(text, SqliteTypes.TEXT);
          case BYTES ->
              Exprs.constant(text.getBytes(StandardCharsets.ISO_8859_1), SqliteTypes.BLOB);
          case BOOLEAN -> truth(text.equals("true"));
          default -> Exprs.constant(null, SqliteTypes.VALUE);
        });
  }

  private static Expr number(String text) {
    int hex = Math.max(text.indexOf('x'), text.indexOf('X'));
    Long whole = hex < 0 ? Longs.tryParse(text) : null;
    if (hex >= 0) {
      String digits = text.substring(hex + 1).replaceFirst("^0+(?=.)", "");
      long bits = digits.length() > HEX_DIGITS ? 0 : Long.parseUnsignedLong(digits, 16);
      if (digits.length() > HEX_DIGITS || (text.startsWith("-") && bits == Long.MIN_VALUE)) {
        throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("hex literal too big: %s", text);
      }
      whole = text.startsWith("-") ? -bits : bits;
    }
    return whole == null
        ? Exprs.constant(SqliteNumbers.parseReal(text), SqliteTypes.REAL)
        : Exprs.constant(whole, SqliteTypes.INTEGER);
  }

  @Override
  public Typed parameter(int index) {
    if (index >= environment.parameters().count()) {
      return literal(Literal.Kind.NULL, "");
    }
    environment.parameters().infer(index, SqliteTypes.VALUE);
    return Typed.of(Expr.of(new Operation.Parameter(index), SqliteTypes.VALUE));
  }

  @Override
  public DataType type(TypeName name) {
    return SqliteTypes.VALUE;
  }

  @Override
  public Typed settle(Typed value) {
    DataType type = value.type();
    if (type.isRow()) {
      throw profile.error(Problem.ROW_MISUSED);
    }
    return type == SqliteTypes.BOOL
        ? convert(value, type, SqliteTypes.INTEGER)
        : type == SqliteTypes.JSON ? convert(value, type, SqliteTypes.VALUE) : value;
  }

  @Override
  public Typed resultColumn(Typed written, Typed settled, ResultUse use) {
    return written.type() == SqliteTypes.JSON && JsonSubtype.survives(written.rex(), use)
        ? written
        : settled;
  }

  @Override
  public RelNode groupInput(RelNode rows, List<RexNode> keys) {
    return JsonSubtype.survivesGrouping(rows, keys) ? rows : withoutSubtypes(rows);
  }

  @Override
  public RelNode windowInput(RelNode rows) {
    return withoutSubtypes(rows);
  }

  @Override
  public RelNode joinedQuery(RelNode rows, JoinRelType join) {
    return JsonSubtype.survivesJoin(rows, join) ? rows : withoutSubtypes(rows);
  }

  private RelNode withoutSubtypes(RelNode rows) {
    return Plans.project(rows, Exprs.map(Plans.columns(rows), this::withoutSubtype));
  }

  /** The type stays, as expressions over it are bound already. json_each gives one row value. */
  private RexNode withoutSubtype(RexNode value) {
    DataType type = Exprs.typeOf(value);
    List<Field> fields = type.fields();
    if (fields != null && fields.stream().anyMatch(field -> field.type() == SqliteTypes.JSON)) {
      return intrinsic(
          "$row",
          type,
          IntStream.range(0, fields.size())
              .mapToObj(i -> withoutSubtype(field(Typed.of(value), i).rex()))
              .toList());
    }
    return type == SqliteTypes.JSON ? Exprs.relabel(settle(Typed.of(value)).rex(), type) : value;
  }

  /**
   * Here min and max read stored values, and break ties the other way if the frame's start moves.
   */
  @Override
  public Resolved overFrame(Resolved call, WindowUse.Frame frame) {
    if (call.routine().code() != Aggregates.Extreme.class) {
      return call;
    }
    boolean moves =
        frame.start().edge() != WindowSpec.Edge.UNBOUNDED_PRECEDING
            && frame.exclusion() == WindowSpec.Exclusion.NONE;
    return resolve(
        Call.function(
            (moves ? "$moving_" : "") + call.routine().name(), settle(call.arguments().get(0))));
  }

  private Typed convert(Typed value, DataType from, DataType to) {
    return value.with(
        apply(
            requireNonNull(dialect.library().cast(from, to, CastContext.EXPLICIT)),
            to,
            List.of(value.rex())));
  }

  @Override
  public Typed coerce(Typed value, DataType target, CastContext context) {
    if (value.type() == target) {
      return value;
    }
    Typed plain = settle(value);
    if (plain.type() == target || Polymorphism.isPlaceholder(target)) {
      return plain;
    }
    return target == SqliteTypes.VALUE || target == SqliteTypes.JSON
        ? plain.with(Exprs.relabel(plain.rex(), target))
        : convert(plain, SqliteTypes.VALUE, target);
  }

  @Override
  public Typed cast(Typed value, TypeName target) {
    Affinity affinity =
        target.name().isEmpty() ? Affinity.NUMERIC : Affinity.ofDeclaredType(target.name());
    boolean json = affinity == Affinity.TEXT && value.type() == SqliteTypes.JSON;
    return value.with(internal(json ? "$cast_json_" : "$cast_", affinity, value)).with(affinity);
  }

  private RexNode internal(String prefix, Affinity affinity, Typed value) {
    return invoke(resolve(Call.function(prefix + Ascii.toLowerCase(affinity.name()), value))).rex();
  }

  private Typed applied(Affinity affinity, Typed value) {
    Typed plain = settle(value);
    DataType type = plain.type();
    boolean unchanged =
        affinity == Affinity.NONE
            || affinity == Affinity.BLOB
            || type == SqliteTypes.BLOB
            || (affinity == Affinity.TEXT
                ? type == SqliteTypes.TEXT
                : affinity != Affinity.REAL && type == SqliteTypes.INTEGER);
    return unchanged ? plain : plain.with(internal("$affinity_", affinity, plain));
  }

  @Override
  public Typed assign(Typed value, Column column) {
    Affinity affinity = affinityOf(column);
    RexNode stored =
        applied(affinity == Affinity.NUMERIC ? Affinity.INTEGER : affinity, value).rex();
    return Typed.of(
        column.type().constrains()
            ? intrinsic("$fit", column.type(), stored, Exprs.internal(false))
            : Exprs.relabel(stored, column.type()));
  }

  private static Affinity affinityOf(Column column) {
    return column.type().constrains() && column.declaredType().equalsIgnoreCase("any")
        ? Affinity.BLOB
        : Affinity.ofDeclaredType(column.declaredType());
  }

  @Override
  public Column column(
      String name, TypeName type, @Nullable String collation, @Nullable String strictTable) {
    DataType stored =
        strictTable != null
            ? StrictColumn.type(profile, strictTable + "." + name, type.name())
            : SqliteTypes.VALUE;
    return Column.plain(
        name, stored, type.name(), collation == null ? Collation.DEFAULT : written(collation));
  }

  @Override
  public Column columnFor(String name, Typed value) {
    String declared =
        switch (Affinity.of(value)) {
          case INTEGER -> "INT";
          case NUMERIC, UNAPPLIED -> "NUM";
          case TEXT, UNAPPLIED_TEXT -> "TEXT";
          case REAL -> "REAL";
          default -> "";
        };
    return Column.plain(name, SqliteTypes.VALUE, declared, Collation.DEFAULT);
  }

  @Override
  public Typed read(Column column, int index) {
    return super.read(column, index).with(affinityOf(column));
  }

  @Override
  public List<Typed> unify(List<Typed> values, String construct, @Nullable DataType desired) {
    List<DataType> types =
        values.stream()
            .filter(value -> !Exprs.isNull(value.rex()))
            .map(Typed::type)
            .distinct()
            .toList();
    DataType common =
        types.size() == 1 && !types.get(0).isRow()
            ? types.get(0)
            : types.contains(SqliteTypes.JSON) ? SqliteTypes.JSON : SqliteTypes.VALUE;
    return values.stream()
        .map(
            value ->
                Exprs.isNull(value.rex())
                    ? value.with(Exprs.constant(null, common))
                    : coerce(value, common, CastContext.IMPLICIT))
        .toList();
  }

  @Override
  protected DataType commonTypeOrNull(List<DataType> types) {
    return SqliteTypes.VALUE;
  }

  @Override
  public Typed merge(List<Typed> arms, List<Typed> unified, int index) {
    return Typed.of(new RexInputRef(index, unified.get(0).type()))
        .with(derive(arms))
        .with(CompoundAffinity.of(arms));
  }

  @Override
  public Typed operator(String symbol, List<Typed> operands, @Nullable DataType desired) {
    if (operands.size() == 1 && symbol.equals("+")) {
      return (operands.get(0).type() == SqliteTypes.JSON
              ? operands.get(0)
              : settle(operands.get(0)))
          .with(Affinity.NONE);
    } else if (operands.size() == 1 && symbol.equals("!")) {
      return result(Exprs.not(condition(operands.get(0), symbol)), operands);
    }
    return super.operator(symbol, operands, desired);
  }

  @Override
  public Resolved resolve(Call call, List<Routine> overloads) {
    List<Candidate> candidates = Candidate.matching(overloads, call);
    if (candidates.isEmpty()) {
      throw SqlState.UNDEFINED_FUNCTION.error(
          overloads.isEmpty()
              ? "no such function: %s"
              : "wrong number of arguments to function %s()",
          call.name());
    }
    Candidate chosen =
        Candidate.best(candidates, candidate -> suitability(candidate, call.arguments())).get(0);
    boolean json =
        call.arguments().stream().anyMatch(argument -> argument.type() == SqliteTypes.JSON)
            && JsonSubtype.passesThrough(chosen.routine());
    List<Typed> arguments = new ArrayList<>();
    for (Typed argument : call.arguments()) {
      DataType wanted = json ? SqliteTypes.JSON : chosen.wanted().get(arguments.size());
      arguments.add(coerce(argument, wanted, CastContext.IMPLICIT));
    }
    Signature signature = chosen.routine().signature();
    List<Typed> arranged =
        chosen.arrange(arguments, position -> fallback(signature.parameters().get(position)));
    return new Resolved(
        chosen.routine(),
        arranged,
        json || Polymorphism.isPlaceholder(signature.result())
            ? arguments.get(0).type()
            : signature.result(),
        false);
  }

  private Typed fallback(Signature.Parameter parameter) {
    String text = requireNonNull(parameter.defaultText());
    return Typed.of(
        Exprs.constant(
            text.equals("null") ? null : parameter.type().parse(text, environment.session()),
            parameter.type()));
  }

  /** An overload for exactly the known classes is best; otherwise the one that converts least. */
  private static int suitability(Candidate candidate, List<Typed> arguments) {
    if (candidate.wanted().equals(Exprs.types(Typed.rexes(arguments)))) {
      return Integer.MAX_VALUE - (candidate.routine().signature().variadic() ? 1 : 0);
    }
    int open =
        (int)
            candidate.wanted().stream()
                .filter(type -> type == SqliteTypes.VALUE || type == SqliteTypes.JSON)
                .count();
    return 2 * open - (candidate.routine().signature().variadic() ? 1 : 0);
  }

  /** Integers divide as reals. */
  @Override
  protected Typed otherQuotient(List<Typed> operands, @Nullable DataType desired) {
    Typed dividend = coerce(operands.get(0), real(), CastContext.EXPLICIT);
    return operator("/", List.of(dividend, operands.get(1)), desired);
  }

  /** The remainder casts both operands to integers, so that {@code 1 % 0.5} divides by zero. */
  @Override
  protected Typed divisor(Typed operand, String symbol) {
    return coerce(operand, symbol.equals("%") ? integer() : real(), CastContext.EXPLICIT);
  }

  @Override
  public Operands operands(Comparison comparison, Typed left, Typed right) {
    Derivation a = left.derivation();
    Derivation b = right.derivation();
    Collation collation = (a.strength().compareTo(b.strength()) >= 0 ? a : b).collation();
    return Operands.ordered(
        forComparing(left, Affinity.of(right)),
        forComparing(right, Affinity.of(left)),
        ordering(collation));
  }

  /** IN stores its values under the affinity, and REAL rounds large integers there. */
  @Override
  public Operands members(Typed value, Typed column) {
    return EnumSet.of(Affinity.of(value), Affinity.of(column))
            .equals(EnumSet.of(Affinity.NONE, Affinity.REAL))
        ? super.members(applied(Affinity.REAL, value), applied(Affinity.REAL, column))
        : super.members(value, column);
  }

  private Typed forComparing(Typed value, Affinity other) {
    if (Affinity.of(value) == Affinity.UNAPPLIED
        || (other.isNumeric()
            && !Affinity.of(value).isNumeric()
            && value.type() != SqliteTypes.REAL)) {
      return applied(Affinity.NUMERIC, value);
    }
    boolean text =
        Affinity.of(value) == Affinity.NONE
            ? other.isText()
            : Affinity.of(value) == Affinity.UNAPPLIED_TEXT && other == Affinity.NONE;
    return applied(text ? Affinity.TEXT : Affinity.NONE, value);
  }

  private Ordering ordering(Collation collation) {
    return ordering(
        SqliteTypes.VALUE, collation instanceof Missing ? collation(collation.name()) : collation);
  }

  /** A name that is no collation, which is an error only once something compares by it. */
  private record Missing(String name) implements Collation {
    @Override
    public int compare(Object a, Object b) {
      return collation(name).compare(a, b);
    }

    @Override
    public Object key(Object value) {
      return collation(name).key(value);
    }

    @Override
    public Object plain(Object value) {
      return collation(name).plain(value);
    }
  }

  /** BINARY is the default collation itself, unless the profile has another default. */
  private Collation written(String name) {
    Collation collation = collation(name);
    return collation == Collation.DEFAULT && dialect.defaultCollation() != collation
        ? SqliteCollations.BINARY
        : collation;
  }

  static Collation collation(String name) {
    Collation collation =
        name.equalsIgnoreCase("binary") ? Collation.DEFAULT : SqliteCollations.find(name);
    if (collation == null) {
      throw SqlState.UNDEFINED_OBJECT.error("no such collation sequence: %s", name);
    }
    return collation;
  }

  @Override
  public Typed collate(Typed value, String name) {
    if (value.type().isRow()) {
      throw profile.error(Problem.ROW_MISUSED);
    }
    boolean known = SqliteCollations.find(name) != null;
    return value.with(
        new Derivation(known ? written(name) : new Missing(name), Derivation.Strength.EXPLICIT));
  }

  @Override
  public Derivation derive(List<Typed> arguments) {
    return arguments.stream()
        .map(Typed::derivation)
        .filter(own -> own.strength() != Derivation.Strength.NONE)
        .findFirst()
        .orElse(Derivation.NONE);
  }

  /** Only COLLATE reaches up through an operation; a column's own collation does not. */
  @Override
  public Typed result(RexNode value, List<Typed> operands) {
    return Typed.of(value)
        .with(
            operands.stream()
                .map(Typed::derivation)
                .filter(Derivation::isExplicit)
                .findFirst()
                .orElse(Derivation.NONE));
  }

  @Override
  protected RexNode rowField(Typed value) {
    return value.type().isRow() ? value.rex() : settle(value).rex();
  }

  @Override
  public Key key(Typed value, boolean descending, @Nullable Boolean nullsFirst) {
    Key key = super.key(value, descending, nullsFirst);
    return new Key(key.value(), ordering(value.collation()), descending, key.nullsFirst());
  }

  @Override
  public RexNode rowCount(Typed value, boolean offset) {
    return checkedCount(
        settle(value).rex(),
        offset ? "OFFSET" : "LIMIT",
        count -> {
          Long whole = DynamicOffsetFunctions.wholeNumber(count);
          if (whole == null) {
            throw profile.error(Problem.NOT_AN_INTEGER);
          }
          return whole < 0 ? null : whole;
        });
  }

  @Override
  public RexNode frameRows(Typed value, String side, String unit) {
    return checkedCount(
        settle(value).rex(),
        side,
        count -> {
          Long whole = DynamicOffsetFunctions.wholeNumber(count);
          if (whole == null || whole < 0) {
            throw SqlState.INVALID_FRAME_SIZE.error(
                "frame %s offset must be a non-negative integer", side);
          }
          return whole;
        });
  }

  @Override
  public RangeOffset frameRange(Typed key, Typed offset, String side, boolean subtract) {
    Typed distance =
        coerce(applied(Affinity.NUMERIC, offset), SqliteTypes.VALUE, CastContext.IMPLICIT);
    RexNode check =
        checkedCount(
            distance.rex(),
            side,
            value -> {
              if (!(value instanceof Number number) || number.doubleValue() < 0) {
                throw SqlState.INVALID_FRAME_SIZE.error(
                    "frame %s offset must be a non-negative number", side);
              }
              return null;
            });
    Typed measure = coerce(key, SqliteTypes.VALUE, CastContext.IMPLICIT);
    Typed subject = Typed.of(Expr.of(Operation.Control.SUBJECT, SqliteTypes.VALUE));
    // Text and blobs, which sort after every number, are not moved: their frame is their peers.
    RexNode isNumber =
        Expr.of(
            new Operation.Compare(Comparison.LESS, SqliteTypes.VALUE.ordering(Collation.DEFAULT)),
            bool(),
            measure.rex(),
            Exprs.constant("", SqliteTypes.VALUE));
    // A large integer may round the wrong way when it turns real, but never moves backward.
    Typed sum = operator(subtract ? "-" : "+", List.of(measure, subject), null);
    RexNode moved = invoke(resolve(Call.function(subtract ? "min" : "max", sum, measure))).rex();
    return new RangeOffset(
        Expr.of(
            Operation.Control.COALESCE,
            SqliteTypes.VALUE,
            Exprs.relabel(check, SqliteTypes.VALUE),
            distance.rex()),
        measure,
        Expr.of(Operation.Control.CASE, SqliteTypes.VALUE, isNumber, moved, measure.rex()));
  }

  /** Plain items have no affinity or collation. Rows are read as VALUES, so the last gives both. */
  @Override
  public List<Typed> listItems(Typed value, List<Typed> items) {
    List<Typed> fields = value.fields();
    if (fields == null) {

      return items.stream()
          .map(item -> settle(item).with(Affinity.NONE).with(Derivation.NONE))
          .toList();
    }
    for (Typed item : items) {
      int terms = item.fields() == null ? 1 : item.fields().size();
      if (terms != fields.size()) {
        throw SqlState.SYNTAX_ERROR.error(
            "IN(...) element has %d term%s - expected %d",
            terms, terms == 1 ? "" : "s", fields.size());
      }
    }
    List<Typed> last = requireNonNull(Util.last(items).fields());
    return items.stream()
        .map(
            item ->
                item.withFields(
                    Streams.zip(
                            requireNonNull(item.fields()).stream(),
                            last.stream(),
                            (own, model) ->
                                own.with(Affinity.of(model).unapplied()).with(model.derivation()))
                        .toList()))
        .toList();
  }
}
