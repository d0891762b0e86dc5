package org.patois.postgresql.enums;

import java.sql.Types;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.patois.error.SqlState;
import org.patois.postgresql.text.TextCasts;
import org.patois.session.Session;
import org.patois.type.Codec;
import org.patois.type.Collation;
import org.patois.type.Ordering;

/** An enum type. Its values are its labels, in the order in which they were declared. */
public final class EnumCodec extends Codec<String> implements Ordering {
  private final String typeName;
  private final List<String> labels;
  private final Map<String, Integer> positions = new HashMap<>();

  /** Refuses labels that are too long or that repeat. */
  public EnumCodec(String typeName, List<String> labels) {
    super(String.class, Types.VARCHAR);
    this.typeName = typeName;
    this.labels = List.copyOf(labels);
    for (String label : labels) {
      if (!TextCasts.toName(label).equals(label)) {
        throw SqlState.INVALID_NAME.error("invalid enum label \"%s\"", label);
      }
      if (positions.put(label, positions.size()) != null) {
        throw SqlState.UNIQUE_VIOLATION.error("enum label \"%s\" is used more than once", label);
      }
    }
  }

  public List<String> labels() {
    return labels;
  }

  int position(String label) {
    Integer position = positions.get(label);
    if (position == null) {
      throw SqlState.INVALID_TEXT_REPRESENTATION.error(
          "invalid input value for enum %s: \"%s\"", typeName, label);
    }
    return position;
  }

  @Override
  public String parse(String text, Session session) {
    return labels.get(position(text));
  }

  @Override
  public String format(String value, Session session) {
    return value;
  }

  @Override
  public Ordering ordering(Collation collation) {
    return this;
  }

  @Override
  public int compare(Object a, Object b) {
    return position((String) a) - position((String) b);
  }

  @Override
  public Object key(Object value) {
    return value;
  }

  @Override
  public Object plain(Object value) {
    return position((String) value);
  }
}
