package org.patois.codegen;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.primitives.Primitives;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.aggregate.Accumulator;
import org.patois.aggregate.RowCounts;
import org.patois.aggregate.Tally;
import org.patois.batch.Scratch;
import org.patois.eval.Invoker;
import org.patois.function.Routine;
import org.patois.plan.AggregateUse;

/**
 * Writes the code that adds a row to some aggregates. The targets are the {@link RowCounts}, a
 * {@link Scratch} with each row's group, and an {@link Accumulator} for each aggregate.
 */
final class AggregateWriter {
  private static final int FIRST_ACCUMULATOR = 2;

  private final LoopWriter loop;
  private final Code code;
  private final ExpressionWriter expressions;

  /** The variable of the row's group; null if all rows are one group. */
  private final @Nullable String group;

  AggregateWriter(LoopWriter loop, boolean grouped) {
    this.loop = loop;
    this.code = loop.code;
    this.expressions = loop.expressions;
    String groups = LoopWriter.target(1, Scratch.class) + ".ints(" + LoopWriter.SIZE + ")";
    this.group =
        grouped
            ? code.declare(int.class, code.hoist(int[].class, groups) + "[" + LoopWriter.ROW + "]")
            : null;
  }

  /** Takes whether to count the row too, which the last kernel of a grouping does. */
  void write(List<AggregateUse> uses, Object[] targets, boolean counts) {
    for (int i = 0; i < uses.size(); i++) {
      int target = FIRST_ACCUMULATOR + i;
      write(
          uses.get(i), (Accumulator) targets[target], LoopWriter.target(target, Accumulator.class));
    }
    if (counts) {
      code.line(cell(LoopWriter.target(0, RowCounts.class) + ".rows()") + "++;");
    }
  }

  /** The group's element of an array of longs. The only group's is kept in a variable. */
  private String cell(String array) {
    String values = code.hoist(long[].class, array);
    if (group != null) {
      return values + "[" + group + "]";
    }
    String variable = code.newName();
    code.atStart("long " + variable + " = " + values + "[0];");
    loop.afterwards(values + "[0] = " + variable + ";");
    return variable;
  }

  private void write(AggregateUse use, Accumulator accumulator, String target) {
    RexNode filter = use.filter();
    if (filter == null) {
      add(use, accumulator, target, Suppliers.memoize(() -> cell(target + ".skipped()")));
      return;
    }
    String skipped = Tally.of(use) == Tally.NONE ? "" : cell(target + ".skipped()");
    code.line("if (" + expressions.write(filter).is(true) + ") {");
    expressions.conditionally(() -> add(use, accumulator, target, () -> skipped));
    code.line("} else {");
    code.line(skipped.isEmpty() ? "" : skipped + "++;");
    code.line("}");
  }

  private void add(
      AggregateUse use, Accumulator accumulator, String target, Supplier<String> skipped) {
    Tally tally = Tally.of(use);
    List<Value> arguments = expressions.write(use.arguments());
    Value only = arguments.size() == 1 ? arguments.get(0) : Value.NULL;
    String missing = Value.anyNull(arguments);
    if (tally == Tally.COUNT || (tally != Tally.NONE && only == Value.NULL)) {
      if (!missing.equals(Value.NEVER)) {
        code.line(skipped.get() + " += " + missing + " ? 1 : 0;");
      }
    } else if (expressions.speculative
        && (only.isDecimal() || only.isWhole())
        && accumulator.canTally(
            only.isDecimal()
                ? only.scale()
                : Accumulator.wholeForm(Primitives.wrap(only.type())))) {
      String total = cell(target + ".totals(" + only.boxedZero() + ")");
      String method = tally == Tally.TOTAL ? "addExact" : tally == Tally.LEAST ? "min" : "max";
      code.line(
          "%s%s = Math.%s(%s, %s);"
              .formatted(
                  missing.equals(Value.NEVER)
                      ? ""
                      : "if (" + missing + ") " + skipped.get() + "++; else ",
                  total,
                  method,
                  total,
                  only.as(long.class)));
    } else {
      call(use, arguments, target);
    }
  }

  private void call(AggregateUse use, List<Value> arguments, String target) {
    Routine routine = use.call().routine();
    Class<?> type = routine.aggregateClass();
    String states = code.hoist(Object[].class, target + ".states()");
    String access =
        "((" + Code.typeName(type) + ") " + states + "[" + (group == null ? "0" : group) + "])";
    String state = group == null ? code.hoist(type, access) : access;
    Value only = arguments.size() == 1 && routine.strict() ? arguments.get(0) : Value.NULL;
    String direct =
        only.isDecimal()
            ? "addDecimal"
            : only.type() == long.class
                ? "addLong"
                : only.type() == double.class ? "addDouble" : "";
    int fixed = Invoker.fixedCount(routine.signature());
    String call =
        routine.aggregateMethod(direct) != null
            ? direct + "(" + only.code() + (only.isDecimal() ? ", " + only.scale() : "") + ")"
            : "add"
                + new CallWriter(expressions)
                    .arguments(
                        requireNonNull(routine.aggregateMethod("add")),
                        use.call().site(),
                        arguments,
                        fixed,
                        routine.strict());
    expressions.noteCall(arguments);
    String missing =
        routine.strict()
            ? Value.anyNull(arguments.subList(0, fixed < 0 ? arguments.size() : fixed))
            : Value.NEVER;
    code.line(
        (missing.equals(Value.NEVER) ? "" : "if (!" + missing + ") ") + state + "." + call + ";");
  }
}
