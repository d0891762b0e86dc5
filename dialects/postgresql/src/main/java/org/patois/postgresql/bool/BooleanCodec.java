package org.patois.postgresql.bool;

import com.google.common.base.Ascii;
import java.sql.Types;
import org.jspecify.annotations.Nullable;
import org.patois.postgresql.input.InputText;
import org.patois.session.Session;
import org.patois.type.Codec;

/** Reads any unambiguous prefix of true, false, yes, no, on and off, and 1 and 0. */
public final class BooleanCodec extends Codec<Boolean> {
  public BooleanCodec() {
    super(Boolean.class, Types.BIT);
  }

  /** The value that the text spells, or null. */
  public static @Nullable Boolean read(String text) {
    String word = Ascii.toLowerCase(InputText.trim(text));
    if (word.isEmpty() || word.equals("o")) {
      return null;
    }
    if ("true".startsWith(word)
        || "yes".startsWith(word)
        || word.equals("on")
        || word.equals("1")) {
      return true;
    }
    boolean no =
        "false".startsWith(word)
            || "no".startsWith(word)
            || "off".startsWith(word)
            || word.equals("0");
    return no ? Boolean.FALSE : null;
  }

  @Override
  public Boolean parse(String text, Session session) {
    Boolean value = read(text);
    if (value == null) {
      throw InputText.invalid("boolean", text);
    }
    return value;
  }

  @Override
  public String format(Boolean value, Session session) {
    return value ? "t" : "f";
  }
}
