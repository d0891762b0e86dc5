package org.patois.postgresql.picture;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The keywords of a picture. Where one begins with another, the longer comes first. */
enum Symbol {
  NINE("9"),
  ZERO("0"),
  POINT(".", "D"),
  COMMA(",", "G"),
  B("B"),
  C("C"),
  EEEE("EEEE"),
  FM("FM"),
  L("L"),
  MI("MI"),
  PL("PL"),
  PR("PR"),
  RN("RN"),
  SG("SG"),
  SP("SP"),
  S("S"),
  TH("TH"),
  V("V"),
  /** A character that stands for itself. */
  LITERAL;

  private final List<String> spellings;

  Symbol(String... spellings) {
    this.spellings = List.of(spellings);
  }

  /** This keyword as it is written at a place, all in one case; null if it is not there. */
  @Nullable String spellingAt(String template, int at) {
    for (String upper : spellings) {
      if (template.startsWith(upper, at)
          || template.startsWith(upper.toLowerCase(Locale.ROOT), at)) {
        return template.substring(at, at + upper.length());
      }
    }
    return null;
  }
}
