package org.patois.postgresql.system;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.regex.Pattern;
import org.patois.error.SqlError;
import org.patois.session.Session;
import org.patois.session.Setting;

/**
 * The schemas in which a table is looked for. Only a connection's keys can name a model's.
 *
 * @param text as SHOW gives it
 * @param schemas those of them that exist; never empty
 */
public record SearchPath(String text, List<String> schemas) {
  public static final String PUBLIC = "public";
  public static final Setting<SearchPath> SETTING =
      new Setting<>(
          "search_path",
          new SearchPath("\"$user\", public", List.of(PUBLIC)),
          (text, old) -> onlyPublic(text),
          SearchPath::text);

  private static final Pattern NAME = Pattern.compile("\"((?:[^\"]|\"\")*+)\"|[^,\\s]+");

  public static List<String> of(Session session) {
    return session.get(SETTING).schemas;
  }

  /** The names in a list, of which those without quotes are folded. */
  public static List<String> names(String text) {
    return NAME.matcher(text)
        .results()
        .map(
            name ->
                name.group(1) == null
                    ? Ascii.toLowerCase(name.group())
                    : name.group(1).replace("\"\"", "\""))
        .toList();
  }

  private static SearchPath onlyPublic(String text) {
    if (!Ascii.toLowerCase(text).matches("(\"?\\$user\"?, *)?public")) {
      throw SqlError.unsupported("a search_path other than \"$user\", public");
    }
    return new SearchPath(text, List.of(PUBLIC));
  }
}
