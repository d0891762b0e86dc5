package org.patois.profile;

import com.google.common.base.Ascii;
import java.io.Serializable;
import java.util.Collection;
import org.patois.error.SqlError;
import org.patois.error.SqlState;

/**
 * A name in a user's profile that only the dialect can check.
 *
 * @param place the file, line, column and key
 */
public record Mention(Subject subject, String name, String place) implements Serializable {
  /** What is named. */
  public enum Subject {
    FUNCTION,
    SETTING,
    COLLATION,
    TIME_ZONE
  }

  public SqlError error(String message) {
    return SqlState.CONFIG_FILE_ERROR.error("%s: %s", place, message);
  }

  public SqlError unknown(Collection<String> valid) {
    return error(
        ProfileValue.unknownMessage(
            Ascii.toLowerCase(subject.name()).replace('_', ' '), name, valid));
  }
}
