package org.patois.typing;

import static java.util.Objects.requireNonNull;

import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.patois.error.SqlError;
import org.patois.profile.Family;
import org.patois.profile.Mention;
import org.patois.session.Session;

/** Checks the names in a user's profile against its dialect. */
final class ProfileCheck {
  private ProfileCheck() {}

  static void run(Dialect dialect) {
    for (Mention mention : dialect.profile().mentions()) {
      switch (mention.subject()) {
        case FUNCTION ->
            require(
                dialect.declaredNames().contains(mention.name()), mention, dialect::declaredNames);
        case SETTING -> setting(dialect, mention);
        case COLLATION ->
            require(
                succeeds(() -> Overrides.collation(dialect, mention.name())),
                mention,
                () -> collations(dialect));
        default ->
            require(
                succeeds(() -> new Session().set(dialect.setting("TimeZone"), mention.name())),
                mention,
                ZoneId::getAvailableZoneIds);
      }
    }
  }

  private static void require(boolean known, Mention mention, Supplier<Collection<String>> valid) {
    if (!known) {
      throw mention.unknown(valid.get());
    }
  }

  private static boolean succeeds(Runnable use) {
    try {
      use.run();
      return true;
    } catch (SqlError e) {
      return false;
    }
  }

  private static void setting(Dialect dialect, Mention mention) {
    require(succeeds(() -> dialect.setting(mention.name())), mention, dialect::settingNames);
    try {
      new Session()
          .set(
              dialect.setting(mention.name()),
              requireNonNull(dialect.profile().settings().get(mention.name())));
    } catch (SqlError e) {
      throw mention.error(e.getMessage());
    }
  }

  private static List<String> collations(Dialect dialect) {
    Family family = dialect.profile().family();
    if (family == Family.SQLITE) {
      return List.of("BINARY", "NOCASE", "RTRIM");
    }
    Stream<String> locales =
        Arrays.stream(Locale.getAvailableLocales()).map(Locale::toLanguageTag).sorted();
    return family == Family.COCKROACHDB
        ? locales.toList()
        : Stream.concat(Stream.of("C", "POSIX", "unicode"), locales.map(tag -> tag + "-x-icu"))
            .toList();
  }
}
