package org.patois.interop;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.DateString;
import org.apache.calcite.util.TimestampString;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.plan.Comparison;
import org.patois.session.Session;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** Turns conditions into Calcite's standard operators, where these mean exactly the same. */
public final class StandardCalls {
  /** Calcite compares floats as Java does, so NaN is neither greatest nor least there. */
  private static final Set<Kind> KINDS =
      Set.of(Kind.BOOLEAN, Kind.INTEGER, Kind.DECIMAL, Kind.TEXT, Kind.DATE, Kind.TIMESTAMP);

  private final RexBuilder builder;
  private final RelDataType rowType;
  private final Terms terms;
  private final boolean nanIsNull;
  private final @Nullable DynamicComparisons dynamic;

  public StandardCalls(
      Dialect dialect,
      Session session,
      RexBuilder builder,
      RelDataType rowType,
      List<Column> columns) {
    this.nanIsNull = Interop.of(dialect) instanceof Interop.Dynamic;
    this.dynamic =
        Interop.of(dialect) instanceof Interop.Dynamic anyKind
            ? new DynamicComparisons(anyKind, builder, rowType, columns)
            : null;
    this.builder = builder;
    this.rowType = rowType;
    this.terms =
        new Terms(
            dialect, session, index -> column(index, columns.get(index).type()), this::accepts);
  }

  private Term column(int index, DataType type) {
    RelDataType own = rowType.getFieldList().get(index).getType();
    Kind kind = CalciteTypes.kind(own);
    boolean same = kind == Kind.of(type) && own.getSqlTypeName() != SqlTypeName.CHAR;
    return Term.column(index, same && KINDS.contains(kind) ? kind : Kind.OPAQUE, type);
  }

  private boolean accepts(Term term) {
    return switch (term.op()) {
      case VALUE ->
          KINDS.contains(term.kind())
              && !(term.detail() instanceof LocalDateTime time && time.getNano() % 1_000_000 != 0)
              && !(term.detail() instanceof BigDecimal number && !fitsDecimal(number))
              // Calcite's literals are Latin-1. With these its UTF-16 order is that of code points.
              && !(term.detail() instanceof String text && text.chars().anyMatch(c -> c > 0xff));
      case COMPARE -> comparesAlike(term);
      case LIKE ->
          term.detail() instanceof Term.Like like
              && !like.ignoresAsciiCase()
              && CharMatcher.anyOf("_\\").matchesNoneOf(like.pattern());

      // A NaN that the dialect reads as NULL is not NULL to Calcite.
      case IS_NULL -> !nanIsNull || Kind.of(term.operand(0).type()) != Kind.FLOAT;
      case CALL, CASE, COALESCE, AGGREGATE -> false;
      default -> true;
    };
  }

  private static boolean comparesAlike(Term term) {
    return switch (term.operand(0).kind()) {
      // IS NOT DISTINCT FROM is Java's equals there, to which 2 is not 2L, nor 1.0 the same as
      // 1.00.
      case INTEGER, DECIMAL -> term.detail() != Comparison.SAME;
      case TEXT ->
          term.detail() == Comparison.EQUAL
              || term.operands().stream().anyMatch(operand -> operand.op() == Term.Op.VALUE);
      default -> true;
    };
  }

  private boolean fitsDecimal(BigDecimal number) {
    int most = builder.getTypeFactory().getTypeSystem().getMaxPrecision(SqlTypeName.DECIMAL);
    return Math.max(number.precision() - number.scale(), 0) + Math.max(number.scale(), 0) <= most;
  }

  /** Those of the conditions that have a standard form. None of them can fail. */
  public List<RexNode> of(List<RexNode> conditions) {
    return conditions.stream().map(terms::of).filter(Objects::nonNull).map(this::rex).toList();
  }

  /**
   * As {@link #of}, for a plan that Calcite rewrites and may hand to an adapter. These conditions
   * keep every row that ours keep, and perhaps more, so the caller must test each row again.
   */
  public List<RexNode> forPlanner(List<RexNode> conditions, TextTrust trust) {
    return conditions.stream()
        .map(terms::of)
        .filter(Objects::nonNull)
        .filter(term -> trust.keepsRows(term) && term.parts().allMatch(this::escapesRounding))
        .map(this::rex)
        .toList();
  }

  /**
   * As {@link #forPlanner}, for a condition that nobody tests again. Null if there is no exact
   * form.
   */
  public @Nullable RexNode exactly(RexNode condition, IntFunction<TextTrust> trust) {
    Term term = terms.of(condition);
    return term != null
            && term.parts().allMatch(this::escapesRounding)
            && term.parts()
                .filter(part -> part.op() == Term.Op.COLUMN && part.kind() == Kind.TEXT)
                .allMatch(column -> trust.apply(column.index()).decidesAlike(term))
        ? rex(term)
        : null;
  }

  /**
   * As {@link #exactly}, for a comparison of a date or a decimal that the dialect would first
   * convert. It is not for a database, whose column may hold what Calcite's type cannot.
   */
  public @Nullable RexNode unconverted(RexNode condition) {
    return dynamic == null ? null : dynamic.of(condition);
  }

  /** Calcite merges the constants that meet one column into one type, and rounds them to it. */
  private boolean escapesRounding(Term term) {
    if ((term.op() != Term.Op.COMPARE && term.op() != Term.Op.IN)
        || term.operand(0).kind() != Kind.DECIMAL) {
      return true;
    }
    int most = builder.getTypeFactory().getTypeSystem().getMaxPrecision(SqlTypeName.DECIMAL);
    int wholeDigits =
        term.columns()
            .map(index -> rowType.getFieldList().get(index).getType())
            .mapToInt(type -> type.getPrecision() - type.getScale())
            .max()
            .orElse(0);
    return term.operands().stream()
        .allMatch(
            operand ->
                !(operand.detail() instanceof BigDecimal number)
                    || (number.precision() - number.scale() <= wholeDigits
                        && wholeDigits + number.scale() <= most));
  }

  private RexNode rex(Term term) {
    List<RexNode> operands = term.operands().stream().map(this::rex).toList();
    return switch (term.op()) {
      case COLUMN -> RexInputRef.of(term.index(), rowType);
      case VALUE -> literal(term);
      case WIDEN -> operands.get(0);
      case COMPARE ->
          builder.makeCall(operator((Comparison) requireNonNull(term.detail())), operands);
      case IN ->
          RexUtil.composeDisjunction(
              builder,
              operands.stream()
                  .skip(1)
                  .map(item -> builder.makeCall(SqlStdOperatorTable.EQUALS, operands.get(0), item))
                  .toList());
      case AND -> RexUtil.composeConjunction(builder, operands);
      case OR -> RexUtil.composeDisjunction(builder, operands);
      case NOT -> builder.makeCall(SqlStdOperatorTable.NOT, operands);
      case IS_NULL -> builder.makeCall(SqlStdOperatorTable.IS_NULL, operands);
      case IS_TRUE -> builder.makeCall(SqlStdOperatorTable.IS_TRUE, operands);
      default ->
          builder.makeCall(
              SqlStdOperatorTable.LIKE,
              operands.get(0),
              text(((Term.Like) requireNonNull(term.detail())).pattern()));
    };
  }

  public static SqlOperator operator(Comparison comparison) {
    return switch (comparison) {
      case EQUAL -> SqlStdOperatorTable.EQUALS;
      case NOT_EQUAL -> SqlStdOperatorTable.NOT_EQUALS;
      case LESS -> SqlStdOperatorTable.LESS_THAN;
      case AT_MOST -> SqlStdOperatorTable.LESS_THAN_OR_EQUAL;
      case GREATER -> SqlStdOperatorTable.GREATER_THAN;
      case AT_LEAST -> SqlStdOperatorTable.GREATER_THAN_OR_EQUAL;
      case SAME -> SqlStdOperatorTable.IS_NOT_DISTINCT_FROM;
    };
  }

  private RexNode text(String value) {
    return builder.makeLiteral(
        value, builder.getTypeFactory().createSqlType(SqlTypeName.VARCHAR), true);
  }

  private RexNode literal(Term term) {
    Object value = term.detail();
    if (value instanceof String text) {
      return text(text);
    } else if (value instanceof Boolean truth) {
      return builder.makeLiteral(truth);
    } else if (value instanceof LocalDate date) {
      return builder.makeDateLiteral(DateString.fromDaysSinceEpoch((int) date.toEpochDay()));
    } else if (value instanceof LocalDateTime time) {
      return builder.makeTimestampLiteral(
          TimestampString.fromMillisSinceEpoch(time.toInstant(ZoneOffset.UTC).toEpochMilli()), 3);
    }
    if (value != null) {
      return number(new BigDecimal(value.toString()));
    }
    RelDataTypeFactory types = builder.getTypeFactory();
    // A dialect may show its truth values as integers.
    return builder.makeNullLiteral(
        term.kind() == Kind.BOOLEAN
            ? types.createSqlType(SqlTypeName.BOOLEAN)
            : CalciteTypes.computed(term.type(), types));
  }

  /** Calcite has no negative scale, and would take any whole number for a BIGINT. */
  private RexNode number(BigDecimal given) {
    BigDecimal number = given.setScale(Math.max(given.scale(), 0));
    return number.scale() == 0 && number.unscaledValue().bitLength() >= Long.SIZE
        ? builder.makeExactLiteral(
            number,
            builder.getTypeFactory().createSqlType(SqlTypeName.DECIMAL, number.precision(), 0))
        : builder.makeExactLiteral(number);
  }
}
