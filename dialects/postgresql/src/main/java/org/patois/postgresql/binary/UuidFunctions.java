package org.patois.postgresql.binary;

import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;

/** Making UUIDs and taking them apart. */
public final class UuidFunctions {
  private static final int STANDARD_VARIANT = 2;

  private UuidFunctions() {}

  @SqlFunction(
      value = "gen_random_uuid() -> uuid",
      help = "A random UUID, of version 4.",
      volatility = Volatility.VOLATILE,
      safe = true)
  public static UUID random() {
    return UUID.randomUUID();
  }

  @SqlFunction(
      value = "uuid_extract_version(uuid) -> int2",
      help = "The version of a UUID of the standard variant, or NULL.",
      safe = true)
  public static @Nullable Short version(UUID uuid) {
    return uuid.variant() == STANDARD_VARIANT ? (short) uuid.version() : null;
  }
}
