package org.patois.postgresql.aggregate;

import org.jspecify.annotations.Nullable;
import org.patois.session.Limits;

/** Pieces of text, each but the first after its own separator. */
public final class Concatenation {
  private final StringBuilder text = new StringBuilder();

  /** The separator of the first piece, which a merge needs; null while there is no piece. */
  private @Nullable String lead;

  public void add(String separator, CharSequence piece) {
    if (lead == null) {
      lead = separator;
    } else {
      text.append(separator);
    }
    Limits.checkValueSize((long) text.length() + piece.length());
    text.append(piece);
  }

  public void merge(Concatenation later) {
    if (later.lead != null) {
      add(later.lead, later.text);
    }
  }

  public boolean isEmpty() {
    return lead == null;
  }

  public String text() {
    return text.toString();
  }
}
