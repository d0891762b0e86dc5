package org.patois.client;

import com.google.common.base.Ascii;
import com.google.common.primitives.Ints;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.patois.error.SqlError;
import org.patois.error.SqlState;

/**
 * The keys that an engine's own driver reads from a URL and its properties, for one connection.
 * Each is honoured, accepted because it changes nothing here, or refused.
 */
public abstract class DriverKeys {
  private final Map<String, Consumer<String>> actions = new LinkedHashMap<>();

  public DriverKeys() {}

  /** The keys, in the order in which they are to be applied. */
  public final Set<String> names() {
    return actions.keySet();
  }

  /** Throws an {@link SqlError} for a value that is wrong, or that cannot be honoured. */
  public final void apply(String key, String value) {
    Consumer<String> action = actions.get(key);
    if (action != null) {
      action.accept(value);
    }
  }

  /** The name that a key in a URL stands for. */
  public abstract String nameInUrl(String written);

  /** The value that some text after a URL's {@code ?} stands for. */
  public abstract String valueInUrl(String written);

  /** Whether the URL wins where it and the properties give the same key. */
  public abstract boolean urlOverridesProperties();

  /** A zone of Java's, as the engine's setting spells it. */
  public abstract String zoneName(ZoneId zone);

  protected final void honour(String key, Consumer<String> action) {
    actions.put(key, action);
  }

  /** Takes keys, between blanks, of which no value changes anything here. */
  protected final void accept(String keys) {
    acceptIf(keys, value -> true);
  }

  /** Takes keys, between blanks, and the values that ask for what is done anyway. */
  protected final void acceptIf(String keys, Predicate<String> harmless) {
    for (StringTokenizer words = new StringTokenizer(keys); words.hasMoreTokens(); ) {
      honour(
          words.nextToken(),
          value -> {
            if (!harmless.test(value)) {
              throw SqlError.unsupported("the value \"" + value + "\"");
            }
          });
    }
  }

  /** The one of some words in lower case that a value is, in any case. */
  protected static String oneOf(String value, String... words) {
    String word = Ascii.toLowerCase(value);
    if (!List.of(words).contains(word)) {
      throw SqlState.INVALID_PARAMETER_VALUE.error(
          "\"%s\" is none of %s", value, String.join(", ", words));
    }
    return word;
  }

  protected static int count(String value) {
    Integer number = Ints.tryParse(value);
    if (number == null || number < 0) {
      throw SqlState.INVALID_PARAMETER_VALUE.error("\"%s\" is not a whole number from 0", value);
    }
    return number;
  }
}
