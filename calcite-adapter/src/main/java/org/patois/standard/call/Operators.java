package org.patois.standard.call;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.jspecify.annotations.Nullable;
import org.patois.execution.Aggregation;
import org.patois.execution.PlanCompiler;
import org.patois.function.Routine;
import org.patois.interop.CalciteTypes;
import org.patois.interop.Kind;
import org.patois.plan.AggregateUse;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.standard.sql.SqlOutput;
import org.patois.standard.sql.SqlText;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;
import org.patois.typing.Dialect;

/**
 * Makes the operators of standard plans. Calcite tells operators apart by name alone, so each gets
 * a name of its own, and calls that mean the same share one. It is also the table in which a reader
 * of JSON finds them.
 */
public final class Operators implements SqlOperatorTable {
  public final RexBuilder builder;
  public final Linkage linkage;
  public final PlanCompiler compiler;
  public final Dialect dialect;
  private final Map<Object, SqlOperator> byMeaning = new HashMap<>();
  private final Map<String, SqlOperator> byName = new LinkedHashMap<>();
  private final Map<String, Object> kept = new HashMap<>();

  public Operators(Dialect dialect, RexBuilder builder, Linkage linkage) {
    this.dialect = dialect;
    this.builder = builder;
    this.linkage = linkage;
    this.compiler = new PlanCompiler(dialect, false);
  }

  public RelDataType type(SqlTypeName name) {
    RelDataTypeFactory types = builder.getTypeFactory();
    return types.createTypeWithNullability(types.createSqlType(name), true);
  }

  public RelDataType carrier(DataType type) {
    return type(Carriers.of(type));
  }

  /**
   * Calls a body.
   *
   * @param meaning with the name and the type, all that tells this body from another
   */
  public RexNode call(
      String name, Object meaning, RelDataType type, List<RexNode> operands, Body body) {
    return call(name, meaning, type, operands, Spelling.NONE, body);
  }

  /** Calls a body that also has a form in SQL. */
  public RexNode call(
      String name,
      Object meaning,
      RelDataType type,
      List<RexNode> operands,
      Spelling spelling,
      Body body) {
    return call(
        new DialectCall.Definition(this, name, null, body),
        meaning,
        type,
        operands,
        spelling,
        () -> calling(body));
  }

  private RexNode call(
      DialectCall.Definition definition,
      Object meaning,
      RelDataType type,
      List<RexNode> operands,
      Spelling spelling,
      Supplier<DialectCall.Writer> writer) {
    SqlOperator operator =
        operator(
            definition.stem(),
            List.of(meaning, type),
            unique -> new DialectCall(unique, type, definition, writer.get(), unparser(spelling)));
    return builder.makeCall(type, operator, operands);
  }

  /** Calls an expression in which each column stands for the operand at its index. */
  public RexNode call(String name, RexNode template, List<Value> operands) {
    return call(
        new DialectCall.Definition(this, name, template, null),
        List.of(template, operands.stream().map(Value::type).toList()),
        carrier(Exprs.typeOf(template)),
        operands.stream().map(Value::rex).toList(),
        spelling(template),
        () -> {
          DialectCall.Writer inline = InlineForms.of(template, linkage);
          return inline != null ? inline : calling(compiler.warming(template)::evaluate);
        });
  }

  private DialectCall.Writer calling(Body body) {
    Expression code = linkage.object(body, Body.class);
    return (arguments, context, result) ->
        Boxes.convert(
            Expressions.call(
                code, "call", Boxes.array(arguments), linkage.code("execution", context)),
            result);
  }

  /**
   * The same objects under a type, from a call that no rule looks into. A CAST might convert them.
   */
  public RexNode relabel(RexNode value, RelDataType type) {
    return call(
        new DialectCall.Definition(this, "relabel", null, (values, run) -> values[0]),
        "",
        type,
        List.of(value),
        Spelling.OPERAND,
        () -> (arguments, context, result) -> Boxes.convert(arguments.get(0), result));
  }

  /** Takes a value as a host holds it to a type of the dialect. */
  public RexNode read(RexNode hosted, DataType type) {
    HostRead read = new HostRead(hosted.getType(), type);
    UnaryOperator<@Nullable Object> reader = read.reader(dialect);
    return call(
        new DialectCall.Definition(
            this,
            "read",
            null,
            (values, run) -> values[0] == null ? null : reader.apply(values[0])),
        read,
        carrier(type),
        List.of(hosted),
        Spelling.OPERAND,
        () -> {
          Expression code = linkage.object(reader, Object.class);
          return (arguments, context, result) ->
              Boxes.convert(HostRead.code(code, arguments.get(0)), result);
        });
  }

  /** Calls a function's declared method; null if generated code cannot name it. */
  public @Nullable RexNode invoke(Expr expr, List<RexNode> operands) {
    Operation.Invoke call = (Operation.Invoke) expr.operation();
    List<RexNode> columns = new ArrayList<>();
    for (RexNode part : expr.getOperands()) {
      // The operand does not show a relabelling to or from a type that travels as ANY, so it is
      // kept here.
      DataType given = Exprs.typeOf(Exprs.unlabelled(part));
      DataType wanted = Exprs.typeOf(part);
      boolean hidden =
          Carriers.of(given) == SqlTypeName.ANY || Carriers.of(wanted) == SqlTypeName.ANY;
      columns.add(
          Exprs.relabel(
              new RexInputRef(
                  columns.size(), hidden && given.base() != PseudoTypes.UNKNOWN ? given : wanted),
              wanted));
    }
    DataType result = expr.dataType();
    List<Object> meaning =
        List.of(
            call,
            call.site().name(),
            call.site().argumentTypes(),
            call.site().resultType(),
            columns,
            Exprs.types(columns.stream().map(Exprs::unlabelled).toList()),
            result);
    DirectCall direct = DirectCall.of(call.routine().method(), call, linkage);
    if (direct == null) {
      return null;
    }
    RelDataType type = carrier(result);
    RexNode template = Expr.of(call, result, columns);
    SqlOperator operator =
        operator(
            call.routine().name(),
            meaning,
            unique ->
                new DialectCall(
                    unique,
                    type,
                    new DialectCall.Definition(this, call.routine().name(), template, null),
                    direct::function,
                    unparser(spelling(template))));
    return builder.makeCall(type, operator, operands);
  }

  /** The operator for a use in which each column stands for the operand at its index. */
  public SqlAggFunction aggregate(AggregateUse use, int operandCount) {
    return aggregate(use, operandCount, null);
  }

  /** Takes how to read the only operand, if that is still as a host holds it. */
  public SqlAggFunction aggregate(AggregateUse use, int operandCount, @Nullable HostRead read) {
    Routine routine = use.call().routine();
    boolean plain =
        use.filter() == null
            && use.distinct().isEmpty()
            && use.order().isEmpty()
            && use.arguments().size() == operandCount;
    // An aggregate of dynamic values may also take an integer without a box.
    Method unboxed =
        plain && read != null && CalciteTypes.kind(read.source()) == Kind.INTEGER
            ? routine.aggregateMethod("addLong")
            : null;
    return (SqlAggFunction)
        operator(
            routine.name(),
            Arrays.asList(use, use.call().site().argumentTypes(), use.type(), read),
            unique ->
                new DialectAggregate(
                    unique,
                    this,
                    use,
                    linkage.add(new Aggregation(use, compiler)),
                    plain
                        ? DirectCall.of(
                            unboxed != null
                                ? unboxed
                                : requireNonNull(routine.aggregateMethod("add")),
                            use.call(),
                            linkage)
                        : null,
                    read == null || unboxed != null
                        ? null
                        : linkage.object(read.reader(dialect), Object.class),
                    unparser((speller, operands) -> new SqlText(speller, operands).of(use))));
  }

  private static Spelling spelling(RexNode template) {
    return (speller, operands) -> new SqlText(speller, operands).of(template);
  }

  private BiConsumer<SqlWriter, SqlCall> unparser(Spelling spelling) {
    return (writer, call) -> {
      String name = call.getOperator().getName();
      SqlOutput output = new SqlOutput(writer, dialect, name);
      String sql =
          call.getFunctionQuantifier() == null
              ? spelling.of(output.speller, output.operands(call))
              : null;
      spelling.prepare(output);
      output.write(SqlText.required(sql, name));
    };
  }

  /** Keeps what a node of ours runs, and gives the name by which a reader of JSON finds it. */
  public String keep(String stem, Object object) {
    String name = linkage.name(stem, kept.size());
    kept.put(name, object);
    return name;
  }

  public @Nullable Object kept(String name) {
    return kept.get(name);
  }

  /** The row type for some columns. Calcite needs a field, so without columns there is a filler. */
  public RelDataType row(List<DataType> columns) {
    RelDataTypeFactory.Builder row = builder.getTypeFactory().builder();
    columns.forEach(type -> row.add("$f" + row.getFieldCount(), carrier(type)));
    return (columns.isEmpty() ? row.add("$f0", SqlTypeName.BOOLEAN) : row).build();
  }

  private SqlOperator operator(String name, Object meaning, Function<String, SqlOperator> maker) {
    return byMeaning.computeIfAbsent(
        List.of(name, meaning),
        absent -> {
          SqlOperator operator = maker.apply(linkage.name(name, byName.size()));
          byName.put(operator.getName(), operator);
          return operator;
        });
  }

  @Override
  public void lookupOperatorOverloads(
      SqlIdentifier name,
      @Nullable SqlFunctionCategory category,
      SqlSyntax syntax,
      List<SqlOperator> found,
      SqlNameMatcher matcher) {
    SqlOperator operator = name.isSimple() ? byName.get(name.getSimple()) : null;
    if (operator != null) {
      found.add(operator);
    }
  }

  @Override
  public List<SqlOperator> getOperatorList() {
    return List.copyOf(byName.values());
  }
}
