package org.patois.postgresql.regex;

/**
 * What a node's parts contribute to how it matches.
 *
 * @param preference that of the first part that has one
 * @param mixed whether some parts prefer longer matches and others shorter
 */
record Traits(Preference preference, boolean mixed, boolean captures, boolean refers) {
  enum Preference {
    NONE,
    LONGER,
    SHORTER
  }

  static final Traits NONE = new Traits(Preference.NONE, false, false, false);
  static final Traits GREEDY = new Traits(Preference.LONGER, false, false, false);
  static final Traits LAZY = new Traits(Preference.SHORTER, false, false, false);
  static final Traits CAPTURING = new Traits(Preference.NONE, false, true, false);
  static final Traits REFERRING = new Traits(Preference.NONE, false, false, true);

  /** The traits of this part followed by another. */
  Traits then(Traits next) {
    boolean undecided = preference == Preference.NONE;
    boolean clash =
        !undecided && next.preference != Preference.NONE && next.preference != preference;
    return new Traits(
        undecided ? next.preference : preference,
        mixed || next.mixed || clash,
        captures || next.captures,
        refers || next.refers);
  }

  boolean prefersShorter() {
    return preference == Preference.SHORTER;
  }

  /** Whether it matters how a match divides among the parts. */
  boolean hasGroups() {
    return captures || refers;
  }
}
