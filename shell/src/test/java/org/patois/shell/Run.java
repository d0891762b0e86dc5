package org.patois.shell;

import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;

/** The outcome of a command line. */
record Run(int status, String out, String errors) {
  static Run withInput(byte[] input, String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter errors = new StringWriter();
    int status =
        new Main(
                new ByteArrayInputStream(input),
                new PrintWriter(out),
                new PrintWriter(errors),
                false)
            .run(arguments);
    return new Run(
        status,
        out.toString().replace(System.lineSeparator(), "\n"),
        errors.toString().replace(System.lineSeparator(), "\n"));
  }

  static Run of(String... arguments) {
    return withInput(new byte[0], arguments);
  }
}
