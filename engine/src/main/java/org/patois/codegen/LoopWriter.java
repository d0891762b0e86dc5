package org.patois.codegen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.calcite.rex.RexNode;
import org.patois.batch.Batch;
import org.patois.batch.Column;
import org.patois.batch.Output;
import org.patois.batch.Scratch;
import org.patois.session.Session;
import org.patois.storage.Layout;

/** Writes a loop over the rows of a batch, for the layouts that its columns have. */
final class LoopWriter {
  /** The variables of the row, of the number of rows, and of what the method returns. */
  static final String ROW = "i";

  static final String SIZE = "size";
  static final String COUNT = "count";

  final Code code;
  final ExpressionWriter expressions;
  private final Batch batch;
  private final List<String> afterwards = new ArrayList<>();

  LoopWriter(Code code, Generator generator, Batch batch, boolean speculative) {
    this.code = code;
    this.batch = batch;
    this.expressions = new ExpressionWriter(code, generator, speculative, this::read);
  }

  void write(Runnable eachRow) {
    code.atStart("final int " + SIZE + " = batch.size();");
    code.atStart("int " + COUNT + " = 0;");
    String body = code.aside(eachRow);
    code.line("for (int " + ROW + " = 0; " + ROW + " < " + SIZE + "; " + ROW + "++) {");
    if (expressions.mayTakeLong()) {
      code.line(code.hoist(Session.class, "frame.session()") + ".checkCancelled();");
    }
    code.line(body);
    code.line("}");
    afterwards.forEach(code::line);
    code.line("return " + COUNT + ";");
  }

  /** Adds a statement after the loop. */
  void afterwards(String statement) {
    afterwards.add(statement);
  }

  /** Java for one of the targets. */
  static String target(int index, Class<?> type) {
    return "((" + Code.typeName(type) + ") targets[" + index + "])";
  }

  private Value read(int index) {
    Column column = batch.column(index);
    Layout layout = column.layout();
    if (layout == Layout.EMPTY) {
      return Value.NULL;
    }
    String access = "batch.column(" + index + ")";
    String vector = access + ".vector()";
    String place =
        column.isConstant()
            ? "0"
            : column.positions() == null
                ? ROW
                : code.declare(
                    int.class, code.hoist(int[].class, access + ".positions()") + "[" + ROW + "]");
    BiFunction<Class<?>, String, String> variable =
        column.isConstant() ? code::hoist : code::declare;
    String isNull =
        column.mayBeNull()
            ? variable.apply(
                boolean.class, code.hoist(boolean[].class, vector + ".nulls()") + "[" + place + "]")
            : Value.NEVER;
    return new Value(
        variable.apply(layout.value(), element(layout, vector, place)),
        layout.value(),
        isNull,
        layout.isDecimal() ? Value.Decimal.like(column.vector().firstDecimal()) : null);
  }

  private String element(Layout layout, String vector, String place) {
    Class<?> array = layout.element().arrayType();
    String values = code.hoist(array, "(" + Code.typeName(array) + ") " + vector + ".values()");
    String element = values + "[" + place + "]";
    return switch (layout) {
      case CODED ->
          code.hoist(String[].class, vector + ".dictionary().texts()") + "[" + element + "]";
      case PACKED ->
          "%s.substring(%s, %s[%s + 1])"
              .formatted(code.hoist(String.class, vector + ".packed()"), element, values, place);
      default -> element;
    };
  }

  /** Lists the rows for which a condition holds in the target, a {@link Scratch}. */
  void select(RexNode condition) {
    String rows = code.hoist(int[].class, target(0, Scratch.class) + ".ints(" + SIZE + ")");
    String holds = expressions.write(condition).is(true);
    code.line(rows + "[" + COUNT + "] = " + ROW + ";");
    code.line(COUNT + " += " + holds + " ? 1 : 0;");
  }

  /** Writes a value to a target, which is an {@link Output}. */
  void store(RexNode expression, int target) {
    Value value = expressions.write(expression);
    Layout layout =
        value.isDecimal()
            ? Layout.DECIMAL
            : Arrays.stream(Layout.values())
                .filter(plain -> plain != Layout.EMPTY && plain.element() == value.type())
                .findFirst()
                .orElse(Layout.OBJECT);
    Class<?> array = layout.element().arrayType();
    String output = target(target, Output.class);
    String values =
        code.hoist(
            array,
            "(%s) %s.values(%s.%s, %s, %s)"
                .formatted(
                    Code.typeName(array),
                    output,
                    Code.typeName(Layout.class),
                    layout,
                    SIZE,
                    value.isDecimal() ? value.boxedZero() : "null"));
    String stored = layout == Layout.OBJECT ? value.boxedOrNull() : value.code();
    code.line(values + "[" + ROW + "] = " + stored + ";");
    if (!value.isNull().equals(Value.NEVER)) {
      String nulls = code.hoist(boolean[].class, output + ".nulls(" + SIZE + ")");
      code.line(nulls + "[" + ROW + "] = " + value.isNull() + ";");
    }
  }
}
