package org.patois.codegen;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.patois.eval.Frame;
import org.patois.plan.Exprs;
import org.patois.plan.Plans;
import org.patois.storage.Chunk;
import org.patois.storage.Layout;
import org.patois.storage.Vector;

/** A loop, compiled for each combination of column layouts that it meets. */
public final class Kernel {
  /** The interface of the generated classes. */
  public interface Body {

    void run(Chunk chunk, Sink sink, Frame frame, Object[] references);
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Compiled(Body body, Object[] references) {}

  private final Loop loop;
  private final Generator generator;
  private final int[] columns;
  private final Map<String, Compiled> variants = new HashMap<>();

  Kernel(Loop loop, Generator generator) {
    this.loop = loop;
    this.generator = generator;
    this.columns = Exprs.columns(Plans.expressions(loop.scan())).stream().toArray();
  }

  public Loop loop() {
    return loop;
  }

  /**
   * Runs the loop over a chunk. Speculative code assumes that nothing overflows and nothing fails;
   * if it throws, its results so far are to be discarded.
   */
  public void run(Chunk chunk, Sink sink, Frame frame, boolean speculative) {
    frame.session().checkCancelled();
    Compiled compiled =
        variants.computeIfAbsent(
            shape(chunk, sink.joins, speculative),
            shape -> {
              Code code = write(chunk, sink.joins, speculative);
              return new Compiled(
                  JavaCompiler.compile(Body.class, source(code)), code.references());
            });
    compiled.body.run(chunk, sink, frame, compiled.references);
  }

  /** The Java that would run for a chunk. */
  public String source(Chunk chunk, List<JoinTable> joins) {
    return source(write(chunk, joins, true));
  }

  private Code write(Chunk chunk, List<JoinTable> joins, boolean speculative) {
    Code code = new Code();
    new LoopWriter(code, generator, loop, chunk, joins, speculative).write();
    return code;
  }

  private static String source(Code code) {
    return String.format(
        "public void run(%s chunk, %s sink, %s frame, Object[] references) {%n%s}",
        Code.typeName(Chunk.class),
        Code.typeName(Sink.class),
        Code.typeName(Frame.class),
        code.text());
  }

  private String shape(Chunk chunk, List<JoinTable> joins, boolean speculative) {
    StringBuilder shape =
        new StringBuilder()
            .append(speculative)
            .append(chunk.deleted() == null)
            .append(chunk.width());
    Consumer<Vector> describe =
        vector ->
            shape
                .append(vector.layout())
                .append(vector.layout() == Layout.DECIMAL ? vector.firstDecimal().scale() : 0)
                .append(vector.nulls() == null);
    Arrays.stream(columns)
        .filter(column -> column < chunk.width())
        .mapToObj(chunk::column)
        .forEach(describe);
    joins.forEach(table -> table.columns().forEach(describe));
    return shape.toString();
  }
}
