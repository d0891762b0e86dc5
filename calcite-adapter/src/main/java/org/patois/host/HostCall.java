package org.patois.host;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.base.Suppliers;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.linq4j.tree.Primitive;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.ExplicitOperatorBinding;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.SqlTableFunction;
import org.apache.calcite.sql.validate.SqlUserDefinedTableMacro;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.execution.Rows;
import org.patois.function.CallSite;
import org.patois.function.SqlAggregate;
import org.patois.interop.CalciteTypes;
import org.patois.interop.CalciteValues;
import org.patois.plan.Exprs;
import org.patois.profile.Switch;
import org.patois.rules.Optimizer;
import org.patois.session.Session;
import org.patois.type.DataType;
import org.patois.type.Field;

/** A call of a host's function, which converts the dialect's values on their way there and back. */
public final class HostCall {
  static final Method SCALAR = method("scalar");
  private static final Method ROWS = method("rows");

  final DataType resultType;
  private final HostSchema schema;
  private final SqlFunction operator;
  private final List<RelDataType> operands;
  private final RelDataType result;
  private final CalciteValues values;
  private final Supplier<CompiledCall> compiled;

  HostCall(
      HostSchema schema,
      SqlFunction operator,
      List<RelDataType> operands,
      List<RexNode> arguments) {
    JavaTypeFactory types = new JavaTypeFactoryImpl();
    CalciteTypes mapping = new CalciteTypes(schema.dialect);
    this.schema = schema;
    this.operator = operator;
    this.operands = operands;
    this.values = new CalciteValues(schema.dialect);
    SqlOperatorBinding call =
        new Constants(types, operator, operands, index -> constant(arguments.get(index), index));
    if (operator instanceof SqlTableFunction table) {
      this.result = requireNonNull(table.getRowTypeInference().inferReturnType(call));
      this.resultType =
          DataType.record(
              result.getFieldList().stream()
                  .map(
                      field ->
                          new Field(
                              folded(field.getName()), mapping.column("", field.getType()).type()))
                  .toList());
    } else {
      this.result =
          types.createTypeWithNullability(
              operator.inferReturnType(call),
              !operator.isAggregator() || operator.inferReturnType(call).isNullable());
      this.resultType = mapping.column("", result).type();
    }
    this.compiled = Suppliers.memoize(() -> new CompiledCall(schema, call, result));
  }

  private static Method method(String name) {
    return org.apache.calcite.linq4j.tree.Types.lookupMethod(
        HostCall.class, name, Session.class, CallSite.class, Object[].class);
  }

  /** Calcite folds names to upper case, where the dialect may fold them to lower. */
  private String folded(String name) {
    return schema.dialect.profile().has(Switch.FOLD_NAMES) && name.equals(Ascii.toUpperCase(name))
        ? Ascii.toLowerCase(name)
        : name;
  }

  /** Empty for an argument that only the run will know. */
  private Optional<Object> constant(RexNode argument, int index) {
    RexNode folded = new Optimizer(schema.dialect, schema.session, false, false).optimize(argument);
    Object value = Exprs.valueOf(folded);
    if (value == null && !Exprs.isNull(folded) && operator instanceof SqlUserDefinedTableMacro) {
      throw SqlError.unsupported("an argument of a table macro that is not a constant");
    }
    return Optional.ofNullable(value)
        .map(own -> values.write(own, Exprs.typeOf(folded), operands.get(index), schema.session));
  }

  boolean isTable() {
    return operator instanceof SqlTableFunction;
  }

  /** A function without arguments is more often a counter or a clock than a constant. */
  boolean isVolatile() {
    return !operator.isDeterministic() || (operands.isEmpty() && !operator.isAggregator());
  }

  AnnotatedElement code() {
    return operator.isAggregator() ? Aggregate.class : isTable() ? ROWS : SCALAR;
  }

  private static HostCall at(CallSite site) {
    return (HostCall) requireNonNull(site.target());
  }

  private @Nullable Object[] written(@Nullable Object[] arguments, CallSite site, Session session) {
    @Nullable Object[] row = new Object[arguments.length];
    Arrays.setAll(
        row,
        i ->
            arguments[i] == null
                ? null
                : values.write(arguments[i], site.argumentType(i), operands.get(i), session));
    return row;
  }

  /** A parameter of a primitive class cannot take NULL, so the function is not called with one. */
  private boolean takes(@Nullable Object[] arguments) {
    return IntStream.range(0, arguments.length)
        .allMatch(i -> arguments[i] != null || operands.get(i).isNullable());
  }

  private @Nullable Object value(List<@Nullable Object[]> rows, Session session) {
    Object value = requireNonNull(compiled.get().run(rows, session).next())[0];
    return value == null ? null : values.read(value, result, resultType);
  }

  public static @Nullable Object scalar(
      Session session, CallSite site, @Nullable Object[] arguments) {
    HostCall call = at(site);
    return call.takes(arguments)
        ? call.value(Collections.singletonList(call.written(arguments, site, session)), session)
        : null;
  }

  public static Iterator<@Nullable Object> rows(
      Session session, CallSite site, @Nullable Object[] arguments) {
    HostCall call = at(site);
    Rows rows =
        call.takes(arguments)
            ? call.compiled
                .get()
                .run(Collections.singletonList(call.written(arguments, site, session)), session)
            : Rows.NONE;
    return Stream.generate(() -> Optional.ofNullable(rows.next()))
        .takeWhile(Optional::isPresent)
        .<@Nullable Object>map(row -> call.row(row.orElseThrow()))
        .iterator();
  }

  private @Nullable Object[] row(@Nullable Object[] given) {
    List<Field> fields = requireNonNull(resultType.fields());
    @Nullable Object[] row = new Object[fields.size()];
    Arrays.setAll(
        row,
        i ->
            given[i] == null
                ? null
                : values.read(
                    given[i], result.getFieldList().get(i).getType(), fields.get(i).type()));
    return row;
  }

  /** Keeps a group's rows, since only Calcite's code knows the state of the host's aggregate. */
  @SqlAggregate(value = "$host(variadic any) -> any", strict = false, help = "A host's aggregate.")
  public static final class Aggregate {
    private final List<@Nullable Object[]> rows = new ArrayList<>();
    private final Session session;
    private final CallSite site;

    public Aggregate(Session session, CallSite site) {
      this.session = session;
      this.site = site;
    }

    public void add(@Nullable Object[] arguments) {
      rows.add(at(site).written(arguments, site, session));
    }

    public @Nullable Object result() {
      return at(site).value(rows, session);
    }
  }

  /** What Calcite's operators ask of a call, to find its type or its table. */
  private static final class Constants extends ExplicitOperatorBinding {
    private final IntFunction<Optional<Object>> values;

    Constants(
        RelDataTypeFactory types,
        SqlOperator operator,
        List<RelDataType> operands,
        IntFunction<Optional<Object>> values) {
      super(types, operator, operands);
      this.values = values;
    }

    @Override
    public boolean isOperandLiteral(int index, boolean allowCast) {
      return true;
    }

    /** Calcite itself gives 0 for an unknown argument of a primitive class. */
    @Override
    public @Nullable Object getOperandLiteralValue(int index, RelDataType type) {
      Type wanted = ((JavaTypeFactory) typeFactory).getJavaClass(type);
      Primitive primitive = Primitive.of(wanted);
      return values
          .apply(index)
          .map(value -> HostValues.toJava(value, wanted))
          .orElse(primitive == null ? null : primitive.defaultValue);
    }
  }
}
