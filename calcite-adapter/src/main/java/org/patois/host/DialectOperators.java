package org.patois.host;

import com.google.common.base.Ascii;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.calcite.adapter.enumerable.CallImplementor;
import org.apache.calcite.adapter.enumerable.NullPolicy;
import org.apache.calcite.adapter.enumerable.RexImpTable;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.schema.FunctionParameter;
import org.apache.calcite.schema.ImplementableFunction;
import org.apache.calcite.schema.ScalarFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperandCountRange;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.SqlSpecialOperator;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlOperandCountRanges;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.apache.calcite.sql.validate.SqlValidator;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.eval.Evaluator;
import org.patois.eval.Frame;
import org.patois.eval.Interpreter;
import org.patois.function.Routine;
import org.patois.function.Volatility;
import org.patois.function.WindowRow;
import org.patois.interop.CalciteTypes;
import org.patois.interop.CalciteValues;
import org.patois.plan.Exprs;
import org.patois.session.Session;
import org.patois.syntax.Literal;
import org.patois.syntax.StockValidation;
import org.patois.type.DataType;
import org.patois.typing.Call;
import org.patois.typing.Dialect;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validator.StatementWriter;

/**
 * A dialect's scalar functions, for Calcite's stock validator. Each call is resolved by the
 * dialect's rules and carries its own code.
 */
public final class DialectOperators implements SqlOperatorTable {
  /** Generated code can hold only a number, so each distinct signature in use is kept here. */
  private static final List<Bound> CALLS = new CopyOnWriteArrayList<>();

  private static final Map<List<Object>, Integer> NUMBERS = new ConcurrentHashMap<>();

  private record Bound(
      Dialect dialect,
      List<RelDataType> operands,
      List<DataType> types,
      DataType type,
      RelDataType result,
      Evaluator code,
      Session defaults) {}

  private final Dialect dialect;

  /** Whether the host has chained no standard operators, so that this table must supply them. */
  private volatile boolean standsAlone;

  public DialectOperators(Dialect dialect) {
    this.dialect = dialect;
  }

  private boolean isScalar(String name) {
    return Character.isLetter(name.charAt(0))
        && !dialect.routines(name).isEmpty()
        && dialect.routines(name).stream().allMatch(DialectOperators::isScalar);
  }

  private static boolean isScalar(Routine routine) {
    return !routine.isAggregate()
        && !routine.signature().returnsSet()
        && !List.of(routine.method().getParameterTypes()).contains(WindowRow.class);
  }

  @Override
  public void lookupOperatorOverloads(
      SqlIdentifier name,
      @Nullable SqlFunctionCategory category,
      SqlSyntax syntax,
      List<SqlOperator> found,
      SqlNameMatcher matcher) {
    if (name.names.equals(List.of(StockValidation.OPERATOR))) {
      found.add(new Statement());
    } else if (name.isSimple()
        && syntax == SqlSyntax.FUNCTION
        && isScalar(Ascii.toLowerCase(name.getSimple()))) {
      found.add(new Overloads(Ascii.toLowerCase(name.getSimple())));
    } else if (standsAlone) {
      SqlStdOperatorTable.instance()
          .lookupOperatorOverloads(name, category, syntax, found, matcher);
    }
  }

  /** Takes a dialect's whole statement, which it restates with standard operators such as AND. */
  private final class Statement extends SqlSpecialOperator {
    Statement() {
      super(StockValidation.OPERATOR, SqlKind.OTHER);
    }

    @Override
    public SqlNode rewriteCall(SqlValidator validator, SqlCall call) {
      List<SqlOperator> found = new ArrayList<>();
      validator
          .getOperatorTable()
          .lookupOperatorOverloads(
              SqlStdOperatorTable.AND.getNameAsId(),
              null,
              SqlSyntax.BINARY,
              found,
              validator.getCatalogReader().nameMatcher());
      if (found.isEmpty()) {
        standsAlone = true;
      }
      return new StatementWriter(dialect).write(validator, call);
    }
  }

  @Override
  public List<SqlOperator> getOperatorList() {
    return dialect.routineNames().stream()
        .filter(this::isScalar)
        .<SqlOperator>map(Overloads::new)
        .toList();
  }

  private int bind(String name, List<RelDataType> operands, RelDataTypeFactory types) {
    return NUMBERS.computeIfAbsent(
        List.of(dialect, name, List.copyOf(operands)),
        key -> {
          Bound call;
          try {
            call = resolve(name, operands, false, types);
          } catch (SqlError e) {
            // Calcite gives a string literal the type CHAR; the dialect may read it as any type.
            call = resolve(name, operands, true, types);
          }
          synchronized (CALLS) {
            CALLS.add(call);
            return CALLS.size() - 1;
          }
        });
  }

  private Bound resolve(
      String name, List<RelDataType> operands, boolean untyped, RelDataTypeFactory types) {
    Session session = dialect.newSession();
    Typing typing = dialect.typing(RowExpression.environment(dialect, session));
    CalciteTypes mapping = new CalciteTypes(dialect);
    List<Typed> arguments = new ArrayList<>();
    for (RelDataType operand : operands) {
      int index = arguments.size();
      arguments.add(
          operand.getSqlTypeName() == SqlTypeName.NULL
              ? typing.literal(Literal.Kind.NULL, "")
              : operand.getSqlTypeName() != SqlTypeName.CHAR
                  ? typing.read(mapping.column("", operand), index)
                  : Typed.of(
                      new RexInputRef(
                          index,
                          untyped
                              ? typing.literal(Literal.Kind.STRING, "").type()
                              : typing.text())));
    }
    RexNode call =
        typing
            .settle(
                typing.invoke(
                    typing.resolve(new Call(name, false, arguments, List.of(), false, null))))
            .rex();
    return new Bound(
        dialect,
        operands,
        Exprs.types(Typed.rexes(arguments)),
        Exprs.typeOf(call),
        CalciteTypes.operand(Exprs.typeOf(call), types),
        Interpreter.standalone().compile(call),
        session);
  }

  /** Generated code calls this. */
  public static @Nullable Object call(int number, @Nullable Object[] arguments) {
    Bound call = CALLS.get(number);
    Session session = call.defaults.withSameSettings();
    CalciteValues values = new CalciteValues(call.dialect);
    @Nullable Object[] row = new Object[arguments.length];
    for (int i = 0; i < row.length; i++) {
      Object given = arguments[i];
      row[i] = given == null ? null : values.read(given, call.operands.get(i), call.types.get(i));
    }
    Object result = call.code.evaluate(row, new Frame(session));
    return result == null ? null : values.writeOperand(result, call.type, call.result, session);
  }

  /** All the overloads of a name. */
  private final class Overloads extends SqlUserDefinedFunction {
    Overloads(String name) {
      super(
          new SqlIdentifier(name, SqlParserPos.ZERO),
          SqlKind.OTHER_FUNCTION,
          binding ->
              CALLS.get(bind(name, binding.collectOperandTypes(), binding.getTypeFactory())).result,
          null,
          null,
          new Code(name));
    }

    @Override
    public SqlOperandCountRange getOperandCountRange() {
      return SqlOperandCountRanges.any();
    }

    /** Inferring the result's type checks them. */
    @Override
    public boolean checkOperandTypes(SqlCallBinding binding, boolean throwOnFailure) {
      return true;
    }

    @Override
    public boolean isDeterministic() {
      return dialect.routines(getName()).stream()
          .noneMatch(own -> own.volatility() == Volatility.VOLATILE);
    }

    @Override
    public boolean isDynamicFunction() {
      return dialect.routines(getName()).stream()
          .anyMatch(own -> own.volatility() != Volatility.IMMUTABLE);
    }
  }

  private final class Code implements ScalarFunction, ImplementableFunction {
    private final String name;

    Code(String name) {
      this.name = name;
    }

    @Override
    public CallImplementor getImplementor() {
      return RexImpTable.createImplementor(
          (translator, call, operands) -> {
            JavaTypeFactory types = new JavaTypeFactoryImpl();
            int number = bind(name, RexUtil.types(call.getOperands()), types);
            Expression arguments =
                Expressions.newArrayInit(Object.class, Lists.transform(operands, Expressions::box));
            return Expressions.convert_(
                Expressions.call(
                    DialectOperators.class, "call", Expressions.constant(number), arguments),
                types.getJavaClass(call.getType()));
          },
          NullPolicy.NONE,
          false);
    }

    @Override
    public RelDataType getReturnType(RelDataTypeFactory types) {
      return types.createSqlType(SqlTypeName.ANY);
    }

    @Override
    public List<FunctionParameter> getParameters() {
      return List.of();
    }
  }
}
