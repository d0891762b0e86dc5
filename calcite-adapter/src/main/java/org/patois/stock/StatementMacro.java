package org.patois.stock;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.schema.FunctionParameter;
import org.apache.calcite.schema.TableMacro;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSpecialOperator;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlOperandTypeInference;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlUserDefinedTableMacro;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.jspecify.annotations.Nullable;
import org.patois.engine.Engine;
import org.patois.typing.Dialect;

/** A dialect's whole statement, as a table macro whose arguments are its parameters. */
final class StatementMacro extends SqlUserDefinedTableMacro {
  private static final SqlParserPos NOWHERE = SqlParserPos.ZERO;

  private final Dialect dialect;
  private final SqlNode statement;
  private final int parameterCount;

  private @Nullable StockQuery query;

  StatementMacro(Dialect dialect, SqlNode statement, int parameterCount) {
    super(
        new SqlIdentifier("PATOIS", NOWHERE),
        SqlKind.OTHER_FUNCTION,
        ReturnTypes.CURSOR,
        null,
        null,
        new Unused());
    this.dialect = dialect;
    this.statement = statement;
    this.parameterCount = parameterCount;
  }

  /** The superclass wants one, and only {@link #getTable} would ask it. */
  private static final class Unused implements TableMacro {
    @Override
    public TranslatableTable apply(List<? extends @Nullable Object> arguments) {
      throw new IllegalStateException();
    }

    @Override
    public List<FunctionParameter> getParameters() {
      return List.of();
    }
  }

  /**
   * What Calcite is to validate. It has the statement's kind, which tells a change from a query.
   */
  SqlNode query() {
    SqlKind kind = (statement instanceof SqlWith with ? with.body : statement).getKind();
    return SqlKind.DML.contains(kind) ? new Change(kind).createCall(NOWHERE, outer()) : outer();
  }

  /**
   * Turns into its operand before Calcite looks for the parts of its own INSERT, UPDATE or DELETE.
   */
  private static final class Change extends SqlSpecialOperator {
    Change(SqlKind kind) {
      super(kind.name(), kind);
    }

    @Override
    public SqlNode rewriteCall(SqlValidator validator, SqlCall call) {
      validator.setValidatedNodeType(
          call, RelOptUtil.createDmlRowType(kind, validator.getTypeFactory()));
      return call.operand(0);
    }
  }

  /** {@code SELECT ... FROM TABLE(macro(?, ...))}. */
  private Outer outer() {
    List<SqlNode> parameters =
        IntStream.range(0, parameterCount)
            .<SqlNode>mapToObj(i -> new SqlDynamicParam(i, NOWHERE))
            .toList();
    SqlNodeList items = new SqlNodeList(List.of(SqlIdentifier.star(NOWHERE)), NOWHERE);
    SqlCall call = new SqlBasicCall(this, parameters, NOWHERE);
    return new Outer(items, SqlStdOperatorTable.COLLECTION_TABLE.createCall(NOWHERE, call));
  }

  /** Columns may share a label, which a star could not expand, so this names them one by one. */
  private final class Outer extends SqlSelect {
    Outer(SqlNodeList items, SqlNode from) {
      super(NOWHERE, null, items, from, null, null, null, null, null, null, null, null, null);
    }

    @Override
    public void validate(SqlValidator validator, SqlValidatorScope scope) {
      List<SqlNode> items = new ArrayList<>();
      for (String label : prepare(validator).labels()) {
        items.add(
            SqlStdOperatorTable.AS.createCall(
                NOWHERE,
                new SqlIdentifier(StockQuery.fieldName(items.size()), NOWHERE),
                new SqlIdentifier(label, NOWHERE)));
      }
      setSelectList(new SqlNodeList(items, NOWHERE));
      super.validate(validator, scope);
    }
  }

  private StockQuery prepare(SqlValidator validator) {
    if (query == null) {
      query = Engine.guarded(() -> new StockQuery(dialect, statement, parameterCount, validator));
    }
    return query;
  }

  @Override
  public SqlOperandTypeInference getOperandTypeInference() {
    return (call, result, operands) ->
        Arrays.setAll(
            operands, i -> prepare(call.getValidator()).parameterType(i, call.getTypeFactory()));
  }

  @Override
  public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
    return validator.getTypeFactory().createSqlType(SqlTypeName.CURSOR);
  }

  @Override
  public void validateCall(
      SqlCall call,
      SqlValidator validator,
      SqlValidatorScope scope,
      SqlValidatorScope operandScope) {
    prepare(validator);
  }

  @Override
  public TranslatableTable getTable(SqlOperatorBinding binding) {
    return prepare(((SqlCallBinding) binding).getValidator());
  }
}
