package org.patois.cockroachdb.codec;

import java.util.List;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.session.Session;
import org.patois.type.ArrayValue;
import org.patois.type.Codec;

/** A codec whose NULLs nest first, and whose input errors have CockroachDB's form. */
public abstract class CockroachCodec<T> extends Codec<T> {
  private final String typeName;

  protected CockroachCodec(String typeName, Class<T> valueClass, int jdbcType) {
    super(valueClass, jdbcType);
    this.typeName = typeName;
  }

  /** Reads input text. The message of an error becomes the reason in a longer one. */
  protected abstract T read(String text, List<Integer> modifiers, Session session);

  @Override
  public final T parse(String text, Session session) {
    return parse(text, List.of(), session);
  }

  @Override
  public final T parse(String text, List<Integer> modifiers, Session session) {
    try {
      return read(text, modifiers, session);
    } catch (SqlError e) {
      throw new SqlError(
          e.state(),
          "could not parse \"" + text + "\" as type " + typeName + ": " + e.getMessage());
    }
  }

  /** An array's text has one dimension and no bounds. */
  @Override
  public final ArrayValue splitArray(String text) {
    String body = text.strip();
    String failure = "could not parse \"" + text + "\" as type " + typeName + "[]: ";
    if (!body.startsWith("{") || !body.endsWith("}")) {
      throw invalid(failure + "array must be enclosed in { and }");
    } else if (body.substring(1).stripLeading().startsWith("{")) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error("%snested arrays not supported", failure);
    }
    try {
      return super.splitArray(body);
    } catch (SqlError e) {
      throw invalid(failure + "malformed array");
    }
  }

  protected static SqlError invalid(String reason) {
    return SqlState.INVALID_TEXT_REPRESENTATION.error(reason);
  }

  @Override
  public String format(T value, Session session) {
    return value.toString();
  }

  @Override
  public final boolean nestsNullsFirst() {
    return true;
  }
}
