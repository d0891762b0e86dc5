package org.patois.postgresql.typing;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.patois.function.Library;
import org.patois.postgresql.PostgresLibrary;
import org.patois.profile.Choice;
import org.patois.type.Collation;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Typing;

/** PostgreSQL's types and functions. */
public class PostgresTypeSystem extends StaticTypeSystem {
  @Override
  public Library library() {
    return PostgresLibrary.get();
  }

  @Override
  public Typing typing(Dialect dialect, Environment environment) {
    return new PostgresTyping(dialect, environment);
  }

  @Override
  protected String integerName() {
    return "int4";
  }

  @Override
  public Collation collation(String name) {
    return PostgresCollations.named(name);
  }

  @Override
  public List<String> collationNames() {
    return Stream.concat(
            Stream.of("C", "POSIX", "unicode"), languageTags().map(tag -> tag + "-x-icu"))
        .toList();
  }

  @Override
  public @Nullable String ownChoice(Choice choice) {
    return switch (choice) {
      case NAN_ORDER -> "greatest";
      case DIVISION_BY_ZERO -> "error";
      case INTEGER_DIVISION -> "truncate";
      default -> null;
    };
  }
}
