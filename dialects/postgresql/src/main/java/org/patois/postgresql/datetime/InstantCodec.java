package org.patois.postgresql.datetime;

import org.patois.type.DataType;

/** The codec of a timestamptz whose values are more than their microseconds. */
public interface InstantCodec {
  long micros(Object value);

  Object ofMicros(long micros);

  /** The microseconds of a value of any timestamptz. */
  static long read(Object value, DataType type) {
    return type.codec() instanceof InstantCodec codec ? codec.micros(value) : (Long) value;
  }

  static Object write(long micros, DataType type) {
    return type.codec() instanceof InstantCodec codec ? codec.ofMicros(micros) : (Object) micros;
  }
}
