package org.patois.cockroachdb.text;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.patois.function.SqlAggregate;
import org.patois.session.Limits;

/** Aggregates of strings and bytes. */
public final class Concatenations {
  private Concatenations() {}

  /** Each value but the first is preceded by its own row's delimiter. */
  @SqlAggregate(
      value = {"string_agg(text, text) -> text", "string_agg(bytea, bytea) -> bytea"},
      help = "Joins the values with a delimiter.",
      strict = false)
  public static final class Delimited {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private @Nullable Object sample;
    private @Nullable Object firstDelimiter;

    public void add(@Nullable Object value, @Nullable Object delimiter) {
      if (value != null) {
        if (sample != null && delimiter != null) {
          bytes.writeBytes(BinaryFunctions.bytesOf(delimiter));
        } else if (sample == null) {
          firstDelimiter = delimiter;
        }
        bytes.writeBytes(BinaryFunctions.bytesOf(value));
        Limits.checkValueSize(bytes.size());
        sample = value;
      }
    }

    public void merge(Delimited later) {
      add(later.result(), later.firstDelimiter);
    }

    public @Nullable Object result() {
      return sample == null
          ? null
          : sample instanceof String ? bytes.toString(StandardCharsets.UTF_8) : bytes.toByteArray();
    }
  }

  /** With no delimiter. */
  @SqlAggregate(
      value = {"concat_agg(text) -> text", "concat_agg(bytea) -> bytea"},
      help = "Joins the values.")
  public static final class Plain {
    private final Delimited joined = new Delimited();

    public void add(Object value) {
      joined.add(value, null);
    }

    public void merge(Plain later) {
      joined.merge(later.joined);
    }

    public @Nullable Object result() {
      return joined.result();
    }
  }

  /** Of values of one length. */
  @SqlAggregate(value = "xor_agg(bytea) -> bytea", help = "The bitwise XOR.")
  public static final class Xor {
    private byte @Nullable [] folded;

    public void add(byte[] value) {
      byte[] next = folded == null ? new byte[value.length] : folded.clone();
      if (next.length != value.length) {
        throw StringSlices.invalid(
            "arguments to xor must all be the same length " + next.length + " vs " + value.length);
      }
      for (int i = 0; i < value.length; i++) {
        next[i] ^= value[i];
      }
      folded = next;
    }

    public void merge(Xor later) {
      if (later.folded != null) {
        add(later.folded);
      }
    }

    public byte @Nullable [] result() {
      return folded;
    }
  }
}
