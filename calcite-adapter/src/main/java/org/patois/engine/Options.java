package org.patois.engine;

/**
 * How a connection plans and runs. None of these changes an answer.
 *
 * @param rules whether plans are rewritten
 * @param alwaysGenerate whether even small work is compiled rather than interpreted
 */
public record Options(boolean rules, boolean alwaysGenerate) {
  public static final Options DEFAULT = new Options(true, false);
}
