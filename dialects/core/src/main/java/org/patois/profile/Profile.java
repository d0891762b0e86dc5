package org.patois.profile;

import com.google.common.base.Ascii;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.patois.error.Problem;
import org.patois.error.SqlError;

/**
 * A dialect's configuration, with everything that it extends merged in.
 *
 * @param maxNameBytes longer names are cut to this many bytes; 0 for no limit
 * @param reserved words that are never unquoted names
 * @param functionNames words that may name a function but not a column or table
 * @param precedence by operator: a symbol, an upper-case keyword or {@code other}, with {@code
 *     prefix } or {@code postfix } before it unless it is infix
 * @param aliases new function names, each with the function that it calls
 * @param settings the text of settings in a new session
 * @param mentions what remains to be checked against the dialect
 */
public record Profile(
    String name,
    Family family,
    Set<Switch> switches,
    int maxNameBytes,
    Set<String> reserved,
    Set<String> functionNames,
    Map<String, Precedence> precedence,
    Map<String, String> aliases,
    Set<String> disabledFunctions,
    Map<String, String> settings,
    Map<Choice, String> choices,
    List<Mention> mentions)
    implements Serializable {

  private static final Map<String, Profile> LOADED = new ConcurrentHashMap<>();

  /** The profiles of all installed families. */
  public static List<String> builtIn() {
    return Family.installed().stream().flatMap(family -> family.profiles().stream()).toList();
  }

  /** A built-in profile. */
  public static Profile named(String name) {
    return LOADED.computeIfAbsent(name, ProfileReader::readBuiltIn);
  }

  /** A user's profile file. */
  public static Profile read(Path file) {
    return ProfileReader.readFile(file);
  }

  public boolean has(Switch choice) {
    return switches.contains(choice);
  }

  /** The form of a name under which it is looked up. */
  public String nameKey(String identifier) {
    return has(Switch.IGNORE_NAME_CASE) ? Ascii.toLowerCase(identifier) : identifier;
  }

  public boolean sameName(String a, String b) {
    return has(Switch.IGNORE_NAME_CASE) ? Ascii.equalsIgnoreCase(a, b) : a.equals(b);
  }

  /** An error in the words of this profile's engine. */
  public SqlError error(Problem problem, @Nullable Object... arguments) {
    return family.error(problem, arguments);
  }
}
