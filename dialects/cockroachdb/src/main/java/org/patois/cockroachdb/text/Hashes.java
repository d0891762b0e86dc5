package org.patois.cockroachdb.text;

import com.google.common.hash.Hashing;
import com.google.common.primitives.Bytes;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.binary.ByteEncodings;

/** Hashes of all the arguments that are not NULL, run together; NULL if there is none. */
public final class Hashes {
  private Hashes() {}

  private static byte @Nullable [] joined(@Nullable Object[] parts) {
    byte[][] present =
        Arrays.stream(parts)
            .filter(Objects::nonNull)
            .map(BinaryFunctions::bytesOf)
            .toArray(byte[][]::new);
    return present.length == 0 ? null : Bytes.concat(present);
  }

  @SqlFunction(
      value = {
        "md5(variadic text) -> text",
        "md5(variadic bytea) -> text",
        "sha1(variadic text) -> text",
        "sha1(variadic bytea) -> text",
        "sha256(variadic text) -> text",
        "sha256(variadic bytea) -> text",
        "sha512(variadic text) -> text",
        "sha512(variadic bytea) -> text"
      },
      help = "A cryptographic digest, in hexadecimal.")
  public static @Nullable String digest(CallSite site, @Nullable Object[] parts) {
    byte[] bytes = joined(parts);
    try {
      return bytes == null
          ? null
          : ByteEncodings.toHex(
              MessageDigest.getInstance(site.name().replace("sha", "SHA-")).digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw SqlError.unsupported(site.name() + " on this JVM");
    }
  }

  @SqlFunction(
      value = {
        "crc32ieee(variadic text) -> int8",
        "crc32ieee(variadic bytea) -> int8",
        "crc32c(variadic text) -> int8",
        "crc32c(variadic bytea) -> int8"
      },
      help = "A CRC-32 checksum.")
  public static @Nullable Long checksum(CallSite site, @Nullable Object[] parts) {
    byte[] bytes = joined(parts);
    return bytes == null
        ? null
        : (Long)
            (site.name().equals("crc32c") ? Hashing.crc32c() : Hashing.crc32())
                .hashBytes(bytes)
                .padToLong();
  }

  @SqlFunction(
      value = {
        "fnv32(variadic text) -> int8",
        "fnv32(variadic bytea) -> int8",
        "fnv32a(variadic text) -> int8",
        "fnv32a(variadic bytea) -> int8",
        "fnv64(variadic text) -> int8",
        "fnv64(variadic bytea) -> int8",
        "fnv64a(variadic text) -> int8",
        "fnv64a(variadic bytea) -> int8"
      },
      help = "An FNV-1 or FNV-1a hash.")
  public static @Nullable Long fnv(CallSite site, @Nullable Object[] parts) {
    byte[] bytes = joined(parts);
    if (bytes == null) {
      return null;
    }
    boolean wide = site.name().contains("64");
    boolean mixFirst = site.name().endsWith("a");
    long prime = wide ? 0x100000001b3L : 0x01000193L;
    long hash = wide ? 0xcbf29ce484222325L : 0x811c9dc5L;
    for (byte next : bytes) {
      hash = mixFirst ? (hash ^ (next & 0xFF)) * prime : (hash * prime) ^ (next & 0xFF);
    }
    return wide ? hash : hash & 0xFFFFFFFFL;
  }
}
