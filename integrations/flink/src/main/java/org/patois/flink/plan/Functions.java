package org.patois.flink.plan;

import com.google.common.collect.Iterables;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.functions.UserDefinedFunction;
import org.apache.flink.table.types.logical.BooleanType;
import org.apache.flink.table.types.logical.LogicalType;
import org.patois.flink.value.Carrier;
import org.patois.flink.value.Wire;
import org.patois.flink.worker.Fold;
import org.patois.flink.worker.FoldFunction;
import org.patois.flink.worker.Origin;
import org.patois.flink.worker.Program;
import org.patois.flink.worker.RowsFunction;
import org.patois.flink.worker.Shipment;
import org.patois.flink.worker.ValueFunction;
import org.patois.type.PseudoTypes;

/**
 * Registers the functions that one statement calls. A planned query holds its functions itself, so
 * they leave the catalog again when this is closed.
 */
final class Functions implements AutoCloseable {
  private static final AtomicLong NUMBERS = new AtomicLong();

  private final TableEnvironment flink;
  private final Origin origin;
  private final Wire wire;
  private final List<String> registered = new ArrayList<>();

  /** Equal programs get one name, so that Flink computes equal parts of a plan once. */
  private final Map<ByteBuffer, String> names = new HashMap<>();

  Functions(TableEnvironment flink, Origin origin, Wire wire) {
    this.flink = flink;
    this.origin = origin;
    this.wire = wire;
  }

  /** A call of a scalar function. */
  Term value(Program.Formula work, List<Term> arguments, Carrier output) {
    return new Term(call(work, arguments, List.of(output), ValueFunction::new, true), output);
  }

  Term aggregate(Fold.Of work, List<Term> arguments, Carrier output) {
    return new Term(call(work, arguments, List.of(output), FoldFunction::new, true), output);
  }

  /**
   * A query's rows, each followed by those that a table function gives for it.
   *
   * @param arguments over the query's {@link Query#row}
   */
  Query lateral(
      Query input,
      Program.Work<Program.RowMaker> work,
      List<Term> arguments,
      List<Carrier> outputs,
      boolean deterministic) {
    // Without an argument from the row, Flink would call the function once for all rows.
    List<Term> correlated = arguments.isEmpty() ? List.of(presence("t", input)) : arguments;
    String call =
        call(
            work,
            correlated,
            outputs,
            shipment -> new RowsFunction(shipment, deterministic),
            deterministic);
    List<Term> row = input.row();
    for (int i = 0; i < outputs.size(); i++) {
      row.add(new Term("s.f" + i, outputs.get(i)));
    }
    return Query.select(row, input.from() + ", LATERAL TABLE(" + call + ") AS s")
        .shaped(input.width(), input.order());
  }

  /** An argument that is not read, and only ties a call to the rows of a query. */
  static Term presence(String alias, Query query) {
    LogicalType type =
        query.carriers().isEmpty() ? new BooleanType() : query.carriers().get(0).flinkType();
    return new Term(alias + ".c0", new Carrier.Unread(PseudoTypes.ANY, type));
  }

  private <T> String call(
      Program.Work<T> work,
      List<Term> arguments,
      List<Carrier> outputs,
      Function<Shipment<T>, UserDefinedFunction> function,
      boolean shared) {
    List<Carrier> inputs = arguments.stream().map(Term::carrier).toList();
    for (Carrier carrier : Iterables.concat(inputs, outputs)) {
      if (carrier instanceof Carrier.Foreign foreign) {
        throw foreign.refusal();
      }
    }
    Program<T> program = new Program<>(inputs, work, outputs);
    byte[] bytes = wire.packGraph(program);
    String name = shared ? names.get(ByteBuffer.wrap(bytes)) : null;
    if (name == null) {
      name = "patois_" + NUMBERS.incrementAndGet();
      flink.createTemporarySystemFunction(
          name, function.apply(new Shipment<>(origin, program, bytes)));
      registered.add(name);
      names.put(ByteBuffer.wrap(bytes), name);
    }
    return name + "(" + Term.list(arguments) + ")";
  }

  @Override
  public void close() {
    registered.forEach(flink::dropTemporarySystemFunction);
  }
}
