package org.patois.postgresql.text;

import java.sql.Types;
import java.util.List;
import org.patois.error.SqlState;
import org.patois.postgresql.input.InputText;
import org.patois.session.Session;
import org.patois.type.Codec;
import org.patois.type.Collation;
import org.patois.type.Ordering;

/** The character types. Their values are strings; they differ in how they treat length. */
public class TextCodec extends Codec<String> {
  private static final int MAX_LENGTH = 10485760;

  public TextCodec(int jdbcType) {
    super(String.class, jdbcType);
  }

  @Override
  public String parse(String text, Session session) {
    return text;
  }

  @Override
  public String format(String value, Session session) {
    return value;
  }

  @Override
  public Ordering ordering(Collation collation) {
    return collation;
  }

  @Override
  public boolean isCollatable() {
    return true;
  }

  /** Cuts to a length. A store in a column may drop only blanks. */
  private static String cut(String value, int length, boolean explicit, String typeName) {
    if (value.length() <= length || value.codePointCount(0, value.length()) <= length) {
      return value;
    }
    int end = value.offsetByCodePoints(0, length);
    if (!explicit && TextCasts.unpad(value).length() > end) {
      throw SqlState.STRING_DATA_RIGHT_TRUNCATION.error(
          "value too long for type %s(%d)", typeName, length);
    }
    return value.substring(0, end);
  }

  static final class Varying extends TextCodec {
    Varying() {
      super(Types.VARCHAR);
    }

    @Override
    public List<Integer> checkModifiers(String typeName, List<Integer> modifiers) {
      return InputText.checkLength("varchar", modifiers, MAX_LENGTH);
    }

    @Override
    public String fit(String value, List<Integer> modifiers, boolean explicit) {
      return cut(value, modifiers.get(0), explicit, "character varying");
    }
  }

  static final class Padded extends TextCodec {
    Padded() {
      super(Types.CHAR);
    }

    @Override
    public List<Integer> checkModifiers(String typeName, List<Integer> modifiers) {
      return InputText.checkLength("char", modifiers, MAX_LENGTH);
    }

    @Override
    public String fit(String value, List<Integer> modifiers, boolean explicit) {
      int missing = modifiers.get(0) - value.codePointCount(0, value.length());
      return missing > 0
          ? value + " ".repeat(missing)
          : cut(value, modifiers.get(0), explicit, "character");
    }

    @Override
    public Ordering ordering(Collation collation) {
      return new IgnoringPadding(collation);
    }
  }

  private record IgnoringPadding(Collation collation) implements Ordering {
    @Override
    public int compare(Object a, Object b) {
      return collation.compare(TextCasts.unpad((String) a), TextCasts.unpad((String) b));
    }

    @Override
    public Object key(Object value) {
      return collation.key(TextCasts.unpad((String) value));
    }

    @Override
    public Object plain(Object value) {
      return collation.plain(TextCasts.unpad((String) value));
    }
  }

  static final class Name extends TextCodec {
    Name() {
      super(Types.VARCHAR);
    }

    @Override
    public String parse(String text, Session session) {
      return TextCasts.toName(text);
    }
  }
}
