package org.patois.flink.value;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.google.common.base.Suppliers;
import com.google.common.base.Throwables;
import java.util.function.Supplier;
import org.patois.error.SqlError;
import org.patois.interop.Interop;
import org.patois.session.Session;
import org.patois.typing.Dialect;

/**
 * Turns values, expressions and the states of aggregates into bytes, for another JVM that has the
 * same dialect. Flink writes a checkpoint on a thread of its own, so the methods are synchronized.
 */
public final class Wire {
  private static final int BUFFER_BYTES = 256;

  public final Session session;
  final Interop interop;
  private final Supplier<Kryo> kryo;
  private final Output buffer = new Output(BUFFER_BYTES, -1);

  /** Takes the loader that has the user's functions. */
  public Wire(Dialect dialect, Session session, ClassLoader loader) {
    this.session = session;
    this.interop = Interop.of(dialect);
    this.kryo = Suppliers.memoize(() -> new DialectKryo(dialect, session, loader));
  }

  /** A value of the dialect. The same value gives the same bytes, as a retraction needs. */
  public byte[] packValue(Object value) {
    return pack(value, false);
  }

  public Object unpackValue(byte[] bytes) {
    return unpack(bytes, false);
  }

  /** Any objects, which may share parts. */
  public byte[] packGraph(Object graph) {
    return pack(graph, true);
  }

  public Object unpackGraph(byte[] bytes) {
    return unpack(bytes, true);
  }

  public boolean canPack(Object graph) {
    try {
      packGraph(graph);
      return true;
    } catch (SqlError refusal) {
      refusal.rethrowIfFinal();
      return false;
    }
  }

  private synchronized byte[] pack(Object object, boolean sharing) {
    buffer.reset();
    try {
      ready(sharing).writeClassAndObject(buffer, object);
      return buffer.toBytes();
    } catch (KryoException | IllegalArgumentException e) {
      Throwable root = Throwables.getRootCause(e);
      SqlError refusal =
          root instanceof SqlError own
              ? own
              : SqlError.unsupported("sending an object that has no form as bytes to Flink");
      if (refusal != root) {
        refusal.addSuppressed(e);
      }
      throw refusal;
    }
  }

  private synchronized Object unpack(byte[] bytes, boolean sharing) {
    return ready(sharing).readClassAndObject(new Input(bytes));
  }

  private Kryo ready(boolean sharing) {
    Kryo own = kryo.get();
    own.setReferences(sharing);
    return own;
  }
}
