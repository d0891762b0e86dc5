package org.patois.shell.load;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;

/** Shows how many rows a step has done, once it has taken long. */
public final class Progress implements Runnable {
  private static final int ROWS_PER_LOOK = 4096;

  private final String step;
  private final PrintWriter out;
  private final long intervalNanos;
  private long shownAt = System.nanoTime();
  private long rows;

  public Progress(String step, PrintWriter out, Duration interval) {
    this.step = step;
    this.out = out;
    this.intervalNanos = interval.toNanos();
  }

  @Override
  public void run() {
    if (++rows % ROWS_PER_LOOK == 0 && System.nanoTime() - shownAt >= intervalNanos) {
      shownAt = System.nanoTime();
      out.format(Locale.ROOT, "%s: %,d rows%n", step, rows).flush();
    }
  }
}
