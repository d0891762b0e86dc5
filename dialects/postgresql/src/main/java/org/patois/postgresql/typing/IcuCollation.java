package org.patois.postgresql.typing;

import com.ibm.icu.text.RuleBasedCollator;
import com.ibm.icu.util.ULocale;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.patois.type.CodePointCollation;
import org.patois.type.Collation;

/**
 * A language's order of strings.
 *
 * @param deterministic whether strings that the language holds equal are still told apart
 */
public record IcuCollation(
    String name, ULocale language, com.ibm.icu.text.Collator collator, boolean deterministic)
    implements Collation {
  /** The collation of a BCP 47 tag; null if the tag is malformed or its language unknown. */
  public static @Nullable IcuCollation find(String name, String tag, boolean deterministic) {
    try {
      ULocale language = new ULocale.Builder().setLanguageTag(tag).build();
      boolean known =
          tag.startsWith("und")
              || Arrays.stream(ULocale.getAvailableLocales())
                  .anyMatch(locale -> locale.getLanguage().equals(language.getLanguage()));
      if (!known) {
        return null;
      }
      com.ibm.icu.text.Collator collator = com.ibm.icu.text.Collator.getInstance(language);
      collator.setDecomposition(com.ibm.icu.text.Collator.CANONICAL_DECOMPOSITION);
      return new IcuCollation(name, language, collator.freeze(), deterministic);
    } catch (com.ibm.icu.util.IllformedLocaleException | IllegalArgumentException e) {
      return null;
    }
  }

  @Override
  public int compare(Object a, Object b) {
    int order = collator.compare((String) a, (String) b);
    return order == 0 && deterministic
        ? CodePointCollation.compareText((String) a, (String) b)
        : order;
  }

  @Override
  public Object key(Object value) {
    return deterministic
        ? value
        : ByteBuffer.wrap(collator.getCollationKey((String) value).toByteArray());
  }

  @Override
  public Object plain(Object value) {
    byte[] weights = collator.getCollationKey((String) value).toByteArray();
    return deterministic ? List.of(weights, value) : weights;
  }

  @Override
  public Locale locale() {
    return language.toLocale();
  }

  /** Go's collators put lower case first even in Danish and Maltese. */
  public IcuCollation withLowerCaseFirst() {
    RuleBasedCollator copy = (RuleBasedCollator) collator.cloneAsThawed();
    copy.setUpperCaseFirst(false);
    return new IcuCollation(name, language, copy.freeze(), deterministic);
  }
}
