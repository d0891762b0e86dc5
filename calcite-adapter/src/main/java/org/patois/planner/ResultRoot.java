package org.patois.planner;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.util.ImmutableIntList;
import org.apache.calcite.util.Pair;
import org.jspecify.annotations.Nullable;
import org.patois.interop.CalciteTypes;
import org.patois.interop.CalciteValues;
import org.patois.interop.Interop;
import org.patois.standard.Lowered;
import org.patois.standard.Lowering;
import org.patois.standard.call.DialectCall;
import org.patois.standard.call.Operators;
import org.patois.standard.call.Spelling;
import org.patois.standard.call.Value;
import org.patois.standard.node.OwnNode;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** Tops a standard plan with the result's labels and standard types. */
final class ResultRoot {
  private final Lowering lowering;
  private final Operators operators;
  private final CalciteValues values;
  private final boolean dynamic;

  ResultRoot(Dialect dialect, Lowering lowering, Operators operators) {
    this.lowering = lowering;
    this.operators = operators;
    this.values = new CalciteValues(dialect);
    this.dynamic = Interop.of(dialect) instanceof Interop.Dynamic;
  }

  RelRoot of(Lowered plan, RelDataType result) {
    List<RexNode> fields = new ArrayList<>();
    for (RelDataTypeField field : result.getFieldList()) {
      fields.add(written(plan.node(), plan.columns().get(field.getIndex()), field.getType()));
    }
    RelNode input = plan.node();
    if (input instanceof Project project && !project.containsOver()) {
      fields = RelOptUtil.pushPastProject(fields, project);
      input = project.getInput();
    }
    // A node's fields need distinct names. The root's need not, and are the labels themselves.
    List<String> names = SqlValidatorUtil.uniquify(result.getFieldNames(), true);
    RelNode sorted = input instanceof Sort sort ? sortedLast(sort, fields, names) : null;
    RelNode top = sorted != null ? sorted : Lowered.project(input, fields, names);
    return new RelRoot(
        top,
        result,
        SqlKind.SELECT,
        Pair.zip(ImmutableIntList.identity(fields.size()), result.getFieldNames()),
        top instanceof Sort sort ? sort.getCollation() : RelCollations.EMPTY,
        List.of());
  }

  private RexNode written(RelNode plan, Value column, RelDataType target) {
    if (isWritten(plan, column, target)) {
      return column.rex();
    }
    DataType type = column.type();
    return operators.call(
        "write",
        type,
        target,
        List.of(lowering.own(column).rex()),
        Spelling.OPERAND,
        (given, run) ->
            given[0] == null ? null : values.write(given[0], type, target, run.session()));
  }

  /** Whether a column's values already are as the result gives them. */
  private boolean isWritten(RelNode plan, Value column, RelDataType target) {
    RelDataType given = column.rex().getType();
    if (given.getSqlTypeName() != target.getSqlTypeName()) {
      return false;
    }
    return switch (CalciteTypes.kind(target)) {
      case DYNAMIC -> column.hosted();
      case DECIMAL -> given.getScale() == target.getScale();
      case DATE, TIME, TIMESTAMP -> !RelDataTypeFactoryImpl.isJavaType(given);
      // The dialect prints bytes in its own way, and may take a NaN for NULL.
      case BYTES -> false;
      case FLOAT -> !(column.hosted() && dynamic);
      // Text that it computes may hold bytes that are no UTF-8.
      case TEXT -> !dynamic || column.hosted() || !computesText(plan);
      default -> true;
    };
  }

  /** Whether a plan may hold any text but that of the host's tables and of plain literals. */
  private static boolean computesText(RelNode plan) {
    boolean[] found = {plan instanceof OwnNode};
    plan.accept(
        new RexShuttle() {
          @Override
          public RexNode visitCall(RexCall call) {
            found[0] |=
                call.getOperator() instanceof DialectCall own
                    && SqlTypeUtil.isCharacter(call.getType())
                    && !own.definition.stem().equals("read");
            return super.visitCall(call);
          }
        });
    return found[0]
        || (plan instanceof Aggregate groups
            && groups.getAggCallList().stream()
                .anyMatch(call -> SqlTypeUtil.isCharacter(call.getType())))
        || plan.getInputs().stream().anyMatch(ResultRoot::computesText);
  }

  /**
   * The sort as the root, which is where hosts look for the order of a result. Null unless the
   * result holds all of its keys.
   */
  private static @Nullable RelNode sortedLast(Sort sort, List<RexNode> fields, List<String> names) {
    List<RelFieldCollation> order = new ArrayList<>();
    for (RelFieldCollation key : sort.getCollation().getFieldCollations()) {
      int field = fields.indexOf(RexInputRef.of(key.getFieldIndex(), sort.getRowType()));
      if (field < 0) {
        return null;
      }
      order.add(key.withFieldIndex(field));
    }
    if ((order.isEmpty() && sort.fetch == null)
        || !fields.stream().allMatch(RexInputRef.class::isInstance)) {
      return null;
    }

    return LogicalSort.create(
        LogicalProject.create(sort.getInput(), List.of(), fields, names, Set.of()),
        RelCollations.of(order),
        sort.offset,
        sort.fetch);
  }
}
