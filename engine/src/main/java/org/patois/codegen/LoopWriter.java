package org.patois.codegen;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.patois.eval.Invoker;
import org.patois.function.Routine;
import org.patois.plan.AggregateUse;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.JoinKeys;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.session.Session;
import org.patois.storage.Chunk;
import org.patois.storage.Layout;
import org.patois.storage.Vector;
import org.patois.type.Ordering;

/** Writes a loop for the layouts that one chunk's columns have. */
final class LoopWriter {
  private final Code code;
  private final Loop loop;
  private final Chunk chunk;
  private final List<JoinTable> joins;
  private final ExpressionWriter expressions;

  LoopWriter(
      Code code,
      Generator generator,
      Loop loop,
      Chunk chunk,
      List<JoinTable> joins,
      boolean speculative) {
    this.code = code;
    this.loop = loop;
    this.chunk = chunk;
    this.joins = joins;
    this.expressions = new ExpressionWriter(code, generator, speculative, this::scanned);
  }

  void write() {
    String body = code.aside(this::writeBody);
    code.line("for (int i = 0, size = chunk.size(); i < size; i++) {");
    if (expressions.mayTakeLong()) {
      code.line(code.hoist(Session.class, "frame.session()") + ".checkCancelled();");
    }
    code.line(body);
  }

  private void writeBody() {
    if (chunk.deleted() != null) {
      code.line("if (" + code.hoist(boolean[].class, "chunk.deleted()") + "[i]) continue;");
    }
    require(loop.scan().filters);
    List<Value> row = expressions.write(loop.scan().projections);
    int probes = 0;
    for (RelNode stage : loop.stages()) {
      expressions.read(row);
      if (stage instanceof Project project) {
        row = expressions.write(project.getProjects());
      } else if (stage instanceof Filter filter) {
        require(Exprs.conjuncts(filter.getCondition()));
      } else {
        row = probe((Join) stage, row, probes++);
      }
    }
    expressions.read(row);
    Grouping grouping = loop.grouping();
    if (grouping == null) {
      code.line("sink.add(" + CallWriter.array(row) + ");");
    } else {
      aggregate(grouping);
    }
    code.line("}\n".repeat(probes + 1));
  }

  private void require(List<RexNode> conditions) {
    conditions.forEach(
        condition -> code.line("if (!(" + expressions.write(condition).is(true) + ")) continue;"));
  }

  /** Past the chunk's columns comes the row's id. */
  private Value scanned(int column) {
    return column < chunk.width()
        ? read(chunk.column(column), "chunk.column(" + column + ")", "i")
        : Value.of("chunk.id(i)", long.class, Value.NEVER);
  }

  private Value read(Vector vector, String access, String index) {
    if (vector.layout() == Layout.EMPTY) {
      return Value.NULL;
    }
    Class<?> type = vector.layout().element();
    String values =
        code.hoist(
            type.arrayType(), "(" + Code.typeName(type.arrayType()) + ") " + access + ".values()");
    String isNull =
        vector.nulls() == null
            ? Value.NEVER
            : code.declare(
                boolean.class,
                code.hoist(boolean[].class, access + ".nulls()") + "[" + index + "]");
    return new Value(
        code.declare(vector.layout().value(), values + "[" + index + "]"),
        vector.layout().value(),
        isNull,
        vector.layout() == Layout.DECIMAL ? Value.Decimal.like(vector.firstDecimal()) : null);
  }

  /** Opens a loop over the matching rows, and returns the joined row. */
  private List<Value> probe(Join join, List<Value> left, int number) {
    JoinKeys keys = JoinKeys.of(join);
    String table =
        code.hoist(
            JoinTable.class,
            "(" + Code.typeName(JoinTable.class) + ") sink.joins.get(" + number + ")");
    List<Value> values = expressions.write(Key.values(keys.left()));
    code.line("if (" + Value.anyNull(values) + ") continue;");
    String found = find(code.hoist(KeyTable.class, table + ".keys"), keys.left(), values);
    code.line("if (" + found + " < 0) continue;");
    String match = code.newName();
    String first = code.hoist(int[].class, table + ".first()");
    String next = code.hoist(int[].class, table + ".next()");
    code.line(
        "for (int "
            + match
            + " = "
            + first
            + "["
            + found
            + "]; "
            + match
            + " >= 0; "
            + match
            + " = "
            + next
            + "["
            + match
            + "]) {");
    // Only a chain of matches can make a chunk's work long.
    code.line(
        "if ("
            + next
            + "["
            + match
            + "] >= 0) "
            + code.hoist(Session.class, "frame.session()")
            + ".checkCancelled();");
    List<Value> row = new ArrayList<>(left);
    for (int column = 0; column < Plans.width(join.getRight()); column++) {
      row.add(read(joins.get(number).column(column), table + ".column(" + column + ")", match));
    }
    expressions.read(row);
    require(keys.rest());
    return row;
  }

  /** Looks up a key, and returns the variable that has its number. */
  private String find(String table, List<Key> keys, List<Value> values) {
    List<String> codes = new ArrayList<>();
    for (Value value : values) {
      Ordering ordering = keys.get(codes.size()).ordering();
      String key =
          value.isWhole() && ordering.ordersNumbersByValue()
              ? value.as(long.class)
              : value.type() == String.class && ComparisonWriter.isExact(ordering)
                  ? value.code()
                  : code.reference(ordering, Ordering.class)
                      + ".key("
                      + value.as(Object.class)
                      + ")";
      codes.add(
          expressions
              .unlessNull(List.of(value), long.class, null, false, table + ".code(" + key + ")")
              .code());
      if (!value.isNull().equals(Value.NEVER)) {
        code.line(
            "if ("
                + value.isNull()
                + ") "
                + Util.last(codes)
                + " = "
                + Code.typeName(KeyTable.class)
                + ".NULL;");
      }
    }
    if (codes.size() <= 2) {
      return code.declare(int.class, table + ".find(" + String.join(", ", codes) + ")");
    }
    String key = code.hoist(long[].class, "new long[" + codes.size() + "]");
    IntStream.range(0, codes.size())
        .forEach(i -> code.line(key + "[" + i + "] = " + codes.get(i) + ";"));
    return code.declare(int.class, table + ".find(" + key + ")");
  }

  private void aggregate(Grouping grouping) {
    boolean single = grouping.keys.isEmpty();
    String group;
    if (single) {
      group = code.hoist(Object[].class, "sink.row(0)");
    } else {
      List<Value> keys = expressions.write(Key.values(grouping.keys));
      String number = find(code.hoist(KeyTable.class, "sink.keys"), grouping.keys, keys);
      group =
          code.declare(
              Object[].class,
              number
                  + " >= 0 ? sink.row("
                  + number
                  + ") : sink.add("
                  + CallWriter.array(keys)
                  + ")");
    }
    int column = grouping.keys.size() + 1;
    for (AggregateUse use : grouping.aggregates) {
      Class<?> type = use.call().routine().aggregateClass();
      String access = "((" + Code.typeName(type) + ") " + group + "[" + column++ + "])";
      String state = single ? code.hoist(type, access) : access;
      RexNode filter = use.filter();
      if (filter == null) {
        add(use, state);
      } else {
        code.line("if (" + expressions.write(filter).is(true) + ") {");
        expressions.conditionally(() -> add(use, state));
        code.line("}");
      }
    }
  }

  private void add(AggregateUse use, String state) {
    Routine routine = use.call().routine();
    List<Value> arguments = expressions.write(use.arguments());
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
    String missing =
        routine.strict()
            ? Value.anyNull(arguments.subList(0, fixed < 0 ? arguments.size() : fixed))
            : Value.NEVER;
    code.line(
        (missing.equals(Value.NEVER) ? "" : "if (!" + missing + ") ") + state + "." + call + ";");
  }
}
