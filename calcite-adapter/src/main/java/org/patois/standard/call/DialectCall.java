package org.patois.standard.call;

import java.lang.reflect.Type;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.calcite.adapter.enumerable.CallImplementor;
import org.apache.calcite.adapter.enumerable.NullPolicy;
import org.apache.calcite.adapter.enumerable.RexImpTable;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.FunctionParameter;
import org.apache.calcite.schema.ImplementableFunction;
import org.apache.calcite.schema.ScalarFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperandCountRange;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlOperandCountRanges;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Exprs;
import org.patois.rules.standard.Risks;

/** One overload of a dialect's function, or one expression that must be evaluated as a whole. */
public final class DialectCall extends SqlUserDefinedFunction implements Risks.Informed {
  /** Writes the code of a call, given that of its arguments and of the data context. */
  interface Writer {
    Expression write(List<Expression> arguments, Expression context, Type result);
  }

  /**
   * What an operator computes, for a rule that hands the work to our own operators.
   *
   * @param stem the name, without its number
   * @param template an expression in which each column stands for the operand at its index; null if
   *     the body is only Java
   * @param body null if there is a template
   */
  public record Definition(
      Operators owner, String stem, @Nullable RexNode template, @Nullable Body body) {}

  /** The bodies that only change how a value is held. */
  private static final Set<String> HARMLESS_BODIES =
      Set.of("read", "relabel", "value", "parameter", "key_value");

  public final Definition definition;
  private final BiConsumer<SqlWriter, SqlCall> unparser;

  DialectCall(
      String name,
      RelDataType type,
      Definition definition,
      Writer writer,
      BiConsumer<SqlWriter, SqlCall> unparser) {
    super(
        new SqlIdentifier(name, SqlParserPos.ZERO),
        SqlKind.OTHER_FUNCTION,
        ReturnTypes.explicit(type),
        null,
        null,
        new Implementation(type, writer));
    this.definition = definition;
    this.unparser = unparser;
  }

  @Override
  public boolean cannotFail() {
    return definition.template != null
        ? Exprs.isHarmless(definition.template)
        : definition.body instanceof KeyValue.Maker || HARMLESS_BODIES.contains(definition.stem);
  }

  /** This keeps Calcite from folding a call, which would turn our value into a literal. */
  @Override
  public boolean isDynamicFunction() {
    return true;
  }

  @Override
  public SqlOperandCountRange getOperandCountRange() {
    return SqlOperandCountRanges.any();
  }

  @Override
  public void unparse(SqlWriter writer, SqlCall call, int leftPrecedence, int rightPrecedence) {
    unparser.accept(writer, call);
  }

  private record Implementation(RelDataType type, Writer writer)
      implements ScalarFunction, ImplementableFunction {
    @Override
    public RelDataType getReturnType(RelDataTypeFactory types) {
      return type;
    }

    @Override
    public List<FunctionParameter> getParameters() {
      return List.of();
    }

    @Override
    public CallImplementor getImplementor() {
      Type result = new JavaTypeFactoryImpl().getJavaClass(type);
      return RexImpTable.createImplementor(
          (translator, call, arguments) -> writer.write(arguments, translator.getRoot(), result),
          NullPolicy.NONE,
          false);
    }
  }
}
