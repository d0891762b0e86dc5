package org.patois.standard.call;

import java.lang.reflect.Type;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.AggAddContext;
import org.apache.calcite.adapter.enumerable.AggContext;
import org.apache.calcite.adapter.enumerable.AggImplementor;
import org.apache.calcite.adapter.enumerable.AggResetContext;
import org.apache.calcite.adapter.enumerable.AggResultContext;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.Statement;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.FunctionParameter;
import org.apache.calcite.schema.ImplementableAggFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.validate.SqlUserDefinedAggFunction;
import org.apache.calcite.util.Optionality;
import org.jspecify.annotations.Nullable;
import org.patois.plan.AggregateUse;

/** One use of a dialect's aggregate. It applies the use's FILTER, DISTINCT and ORDER BY itself. */
public final class DialectAggregate extends SqlUserDefinedAggFunction {
  public final Operators owner;

  /** The use, in which each column stands for the operand at its index. */
  public final AggregateUse template;

  private final BiConsumer<SqlWriter, SqlCall> unparser;

  /**
   * Creates an operator.
   *
   * @param aggregation the index of an {@link Aggregation} in the linkage
   * @param direct null unless each row goes straight to the aggregate's {@code add}
   * @param reader code for what converts the only operand; null if that needs no conversion
   */
  DialectAggregate(
      String name,
      Operators owner,
      AggregateUse template,
      int aggregation,
      @Nullable DirectCall direct,
      @Nullable Expression reader,
      BiConsumer<SqlWriter, SqlCall> unparser) {
    super(
        new SqlIdentifier(name, SqlParserPos.ZERO),
        SqlKind.OTHER_FUNCTION,
        ReturnTypes.explicit(owner.carrier(template.type())),
        null,
        null,
        new Implementation(
            owner.carrier(template.type()),
            owner.linkage,
            Expressions.constant(aggregation),
            direct,
            reader),
        false,
        false,
        Optionality.FORBIDDEN);
    this.owner = owner;
    this.template = template;
    this.unparser = unparser;
  }

  /** A use has its filter among its operands. */
  @Override
  public boolean allowsFilter() {
    return false;
  }

  @Override
  public void unparse(SqlWriter writer, SqlCall call, int leftPrecedence, int rightPrecedence) {
    unparser.accept(writer, call);
  }

  private record Implementation(
      RelDataType type,
      Linkage linkage,
      Expression index,
      @Nullable DirectCall direct,
      @Nullable Expression reader)
      implements ImplementableAggFunction, AggImplementor {
    @Override
    public RelDataType getReturnType(RelDataTypeFactory types) {
      return type;
    }

    @Override
    public List<FunctionParameter> getParameters() {
      return List.of();
    }

    @Override
    public AggImplementor getImplementor(boolean windowed) {
      return this;
    }

    @Override
    public List<Type> getStateType(AggContext use) {
      // Calcite makes no constants for an aggregate's code, so the state also holds the reader.
      return Collections.nCopies(reader == null ? 1 : 2, Object.class);
    }

    @Override
    public void implementReset(AggContext use, AggResetContext reset) {
      Expression state = linkage.code("start", index, DataContext.ROOT);
      reset
          .currentBlock()
          .add(Expressions.statement(Expressions.assign(reset.accumulator().get(0), state)));
      if (reader != null) {
        reset
            .currentBlock()
            .add(Expressions.statement(Expressions.assign(reset.accumulator().get(1), reader)));
      }
    }

    @Override
    public void implementAdd(AggContext use, AggAddContext add) {
      Expression state = add.accumulator().get(0);
      List<Expression> arguments = reader == null ? add.arguments() : List.of(read(add));
      Statement call =
          direct != null
              ? direct.add(state, arguments, DataContext.ROOT)
              : Expressions.statement(
                  linkage.code(
                      "accumulate", index, DataContext.ROOT, state, Boxes.array(arguments)));
      RexNode filter = add.rexFilterArgument();
      if (filter != null) {
        Expression passes = add.rowTranslator().translateList(List.of(filter)).get(0);
        call = Expressions.ifThen(Boxes.convert(passes, boolean.class), call);
      }
      add.currentBlock().add(call);
    }

    /** The operand is taken as the object that the row holds, which spares boxing it again. */
    private static Expression read(AggAddContext add) {
      Expression held =
          add.rowTranslator().translateList(add.rexArguments(), List.<Type>of(Object.class)).get(0);
      return add.currentBlock().append("operand", HostRead.code(add.accumulator().get(1), held));
    }

    @Override
    public Expression implementResult(AggContext use, AggResultContext result) {
      return Boxes.convert(
          linkage.code("finish", index, DataContext.ROOT, result.accumulator().get(0)),
          use.returnType());
    }
  }
}
