package org.patois.parse;

import org.patois.profile.Profile;
import org.patois.profile.Switch;

/**
 * What a session, rather than its profile, says about reading text.
 *
 * @param backslashEscapes whether a backslash escapes in plain strings
 * @param questionMarks whether {@code ?} is a JDBC parameter and {@code ??} an operator character
 */
public record ParseOptions(boolean backslashEscapes, boolean questionMarks) {
  public static ParseOptions of(Profile profile) {
    return new ParseOptions(profile.has(Switch.BACKSLASH_ESCAPES), false);
  }
}
