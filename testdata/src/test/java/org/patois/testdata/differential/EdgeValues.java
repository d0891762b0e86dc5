package org.patois.testdata.differential;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.patois.function.Routine;

/**
 * What a generator knows besides the declarations, from a JSON file beside this class. The first
 * three are patterns of function names.
 *
 * @param unrepeatable functions that are left out, such as those that read the clock; a name may be
 *     followed by a slash and a number of parameters
 * @param sized functions whose numbers must be small, because they set the size of the result
 * @param inexact functions that the engine leaves to the C library, whose last bits may differ
 * @param known patterns of SQL on which Patois differs, each with the reason
 * @param values the edge values of each type
 * @param arguments text that means something to some functions: patterns, units, formats
 */
record EdgeValues(
    String unrepeatable,
    String sized,
    String inexact,
    Map<String, String> known,
    Map<String, List<String>> values,
    Map<String, List<String>> arguments) {

  static EdgeValues of(String profile) {
    try {
      return new ObjectMapper()
          .readValue(EdgeValues.class.getResourceAsStream(profile + ".json"), EdgeValues.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  boolean isRepeatable(Routine routine) {
    return !routine.name().matches(unrepeatable)
        && !(routine.name() + "/" + routine.signature().parameters().size()).matches(unrepeatable);
  }

  List<String> argumentsOf(String function) {
    return arguments.entrySet().stream()
        .filter(entry -> function.matches(entry.getKey()))
        .flatMap(entry -> entry.getValue().stream())
        .toList();
  }

  boolean isKnownToDiffer(String sql) {
    return known.keySet().stream()
        .anyMatch(pattern -> Pattern.compile(pattern).matcher(sql).find());
  }
}
