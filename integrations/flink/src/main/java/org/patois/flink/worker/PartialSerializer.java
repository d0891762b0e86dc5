package org.patois.flink.worker;

import java.io.IOException;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.base.TypeSerializerSingleton;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Writes the state of an aggregate to the network and to checkpoints. */
public final class PartialSerializer extends TypeSerializerSingleton<Partial> {
  private static final long serialVersionUID = 1L;
  private static final TypeSerializer<byte[]> BYTES = BytePrimitiveArraySerializer.INSTANCE;

  @Override
  public boolean isImmutableType() {
    return false;
  }

  @Override
  public Partial createInstance() {
    return new Partial();
  }

  @Override
  public Partial copy(Partial from) {
    return new Partial(from.toBytes());
  }

  @Override
  public Partial copy(Partial from, Partial reuse) {
    return copy(from);
  }

  @Override
  public void copy(DataInputView source, DataOutputView target) throws IOException {
    BYTES.copy(source, target);
  }

  @Override
  public int getLength() {
    return -1;
  }

  @Override
  public void serialize(Partial partial, DataOutputView target) throws IOException {
    BYTES.serialize(partial.toBytes(), target);
  }

  @Override
  public Partial deserialize(DataInputView source) throws IOException {
    return new Partial(BYTES.deserialize(source));
  }

  @Override
  public Partial deserialize(Partial reuse, DataInputView source) throws IOException {
    return deserialize(source);
  }

  @Override
  public TypeSerializerSnapshot<Partial> snapshotConfiguration() {
    return new Format();
  }

  /** What a checkpoint records of this serializer. */
  public static final class Format extends SimpleTypeSerializerSnapshot<Partial> {
    public Format() {
      super(PartialSerializer::new);
    }
  }
}
