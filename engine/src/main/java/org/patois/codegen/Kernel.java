package org.patois.codegen;

import com.google.common.primitives.Ints;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;
import org.patois.aggregate.Accumulator;
import org.patois.batch.Batch;
import org.patois.batch.Column;
import org.patois.error.SqlError;
import org.patois.eval.Frame;
import org.patois.plan.Exprs;
import org.patois.storage.Vector;

/** A loop over a batch, compiled for each combination of layouts that it meets. */
public final class Kernel {
  /** The interface of the generated classes. */
  public interface Body {
    int run(Batch batch, Object[] targets, Frame frame, Object[] references);
  }

  /** Writes what the loop does with a row. The targets are where the results go. */
  interface Writer {
    void write(LoopWriter loop, Object[] targets);
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Compiled(Body body, Object[] references) {}

  private final Generator generator;
  private final int[] columns;
  private final Writer writer;
  private final Map<List<Integer>, Compiled> variants = new ConcurrentHashMap<>();

  Kernel(Generator generator, List<? extends RexNode> expressions, Writer writer) {
    this.generator = generator;
    this.columns = Exprs.columns(expressions).stream().toArray();
    this.writer = writer;
  }

  /** Runs the kernel for one thread, which mostly meets the same layouts again. */
  public final class Runner {
    private final Frame frame;
    private final Object[] targets;
    private final int[] shape;
    private @Nullable Compiled compiled;

    public Runner(Frame frame, Object... targets) {
      this.frame = frame;
      this.targets = targets;
      this.shape = new int[1 + columns.length + targets.length];
    }

    /**
     * Speculative code assumes that nothing overflows and nothing fails; if it throws, what it has
     * written is to be discarded.
     */
    public int run(Batch batch, boolean speculative) {
      reshape(batch, speculative);
      if (compiled == null) {
        compiled = variant(Ints.asList(shape.clone()), batch, targets, speculative);
      }
      return compiled.body.run(batch, targets, frame, compiled.references);
    }

    /** Speculates first. It is for a kernel that writes all its results anew in each run. */
    public int run(Batch batch) {
      try {
        return run(batch, true);
      } catch (SqlError e) {
        e.rethrowIfFinal();
        return run(batch, false);
      } catch (ArithmeticException e) {
        return run(batch, false);
      }
    }

    /** Notes all that the code depends on, and drops the code if any of it has changed. */
    private void reshape(Batch batch, boolean speculative) {
      note(0, speculative ? 1 : 0);
      for (int i = 0; i < columns.length; i++) {
        note(1 + i, describe(batch.column(columns[i])));
      }
      for (int i = 0; i < targets.length; i++) {
        if (targets[i] instanceof Accumulator accumulator) {
          note(1 + columns.length + i, accumulator.form());
        }
      }
    }

    private void note(int place, int value) {
      if (shape[place] != value) {
        shape[place] = value;
        compiled = null;
      }
    }
  }

  private static int describe(Column column) {
    Vector vector = column.vector();
    int scale = vector.layout().isDecimal() ? vector.firstDecimal().scale() : 0;
    int access = column.isConstant() ? 2 : column.positions() == null ? 0 : 1;
    return vector.layout().ordinal() << 16
        | scale << 8
        | access << 1
        | (column.mayBeNull() ? 1 : 0);
  }

  private Compiled variant(
      List<Integer> shape, Batch batch, Object[] targets, boolean speculative) {
    Compiled known = variants.get(shape);
    if (known == null) {
      Code code = new Code();
      LoopWriter loop = new LoopWriter(code, generator, batch, speculative);
      loop.write(() -> writer.write(loop, targets));
      String source =
          String.format(
              "public int run(%s batch, Object[] targets, %s frame, Object[] references) {%n%s}",
              Code.typeName(Batch.class), Code.typeName(Frame.class), code.text());
      known = new Compiled(generator.compile(source), code.references());
      variants.put(shape, known);
    }
    return known;
  }
}
