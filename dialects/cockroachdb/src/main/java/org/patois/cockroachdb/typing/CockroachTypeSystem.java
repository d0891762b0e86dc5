package org.patois.cockroachdb.typing;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.cockroachdb.CockroachLibrary;
import org.patois.function.Library;
import org.patois.postgresql.typing.StaticTypeSystem;
import org.patois.profile.Choice;
import org.patois.type.Collation;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Typing;

/** CockroachDB's types and functions. */
public class CockroachTypeSystem extends StaticTypeSystem {
  @Override
  public Library library() {
    return CockroachLibrary.get();
  }

  @Override
  public Typing typing(Dialect dialect, Environment environment) {
    return new CockroachTyping(dialect, environment);
  }

  @Override
  protected String integerName() {
    return "int8";
  }

  @Override
  public Collation collation(String name) {
    return requireNonNull(CollatedString.collationOf(CollatedString.type(name)));
  }

  @Override
  public List<String> collationNames() {
    return languageTags().toList();
  }

  /** A division by zero is an error for some types, and infinite for floats. */
  @Override
  public @Nullable String ownChoice(Choice choice) {
    return switch (choice) {
      case NAN_ORDER -> "least";
      case INTEGER_DIVISION -> "fraction";
      default -> null;
    };
  }
}
