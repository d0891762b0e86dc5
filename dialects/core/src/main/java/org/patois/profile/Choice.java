package org.patois.profile;

import com.google.common.collect.ImmutableList;
import java.util.List;

/** A choice under {@code semantics} that takes a word. Where it is not made, the engine's holds. */
public enum Choice {
  NAN_ORDER("greatest", "least"),
  INTEGER_DIVISION("truncate", "fraction"),
  DIVISION_BY_ZERO("error", "null"),
  LIKE_CASE("sensitive", "insensitive"),
  DEFAULT_COLLATION,
  TIME_ZONE;

  private final ImmutableList<String> words;

  Choice(String... words) {
    this.words = ImmutableList.copyOf(words);
  }

  /** Empty where the word is a name that only the dialect can check. */
  public List<String> words() {
    return words;
  }

  public String key() {
    return ProfileKeys.of(this);
  }
}
