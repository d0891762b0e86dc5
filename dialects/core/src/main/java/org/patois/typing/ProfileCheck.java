package org.patois.typing;

import static java.util.Objects.requireNonNull;

import java.time.ZoneId;
import java.util.Collection;
import java.util.function.Supplier;
import org.patois.error.SqlError;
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
                succeeds(() -> dialect.typeSystem.collation(mention.name())),
                mention,
                dialect.typeSystem::collationNames);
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
}
