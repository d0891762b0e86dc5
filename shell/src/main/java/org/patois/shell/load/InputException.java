package org.patois.shell.load;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A file that cannot be read, or that could mean two things. The message names the cause. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  @FormatMethod
  public InputException(String format, @Nullable Object... arguments) {
    super(String.format(Locale.ROOT, format, arguments));
  }
}
