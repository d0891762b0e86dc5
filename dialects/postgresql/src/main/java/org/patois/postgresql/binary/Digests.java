package org.patois.postgresql.binary;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.patois.error.SqlError;
import org.patois.function.SqlFunction;

/** Cryptographic hashes. */
public final class Digests {
  private Digests() {}

  @SqlFunction(value = "md5(text) -> text", help = "The MD5 hash, in hexadecimal.", safe = true)
  public static String md5OfText(String text) {
    return md5(text.getBytes(StandardCharsets.UTF_8));
  }

  @SqlFunction(value = "md5(bytea) -> text", help = "The MD5 hash, in hexadecimal.", safe = true)
  public static String md5(byte[] bytes) {
    return ByteEncodings.toHex(digest("MD5", bytes));
  }

  @SqlFunction(value = "sha224(bytea) -> bytea", help = "The SHA-224 hash.", safe = true)
  public static byte[] sha224(byte[] bytes) {
    return digest("SHA-224", bytes);
  }

  @SqlFunction(value = "sha256(bytea) -> bytea", help = "The SHA-256 hash.", safe = true)
  public static byte[] sha256(byte[] bytes) {
    return digest("SHA-256", bytes);
  }

  @SqlFunction(value = "sha384(bytea) -> bytea", help = "The SHA-384 hash.", safe = true)
  public static byte[] sha384(byte[] bytes) {
    return digest("SHA-384", bytes);
  }

  @SqlFunction(value = "sha512(bytea) -> bytea", help = "The SHA-512 hash.", safe = true)
  public static byte[] sha512(byte[] bytes) {
    return digest("SHA-512", bytes);
  }

  private static byte[] digest(String algorithm, byte[] bytes) {
    try {
      return MessageDigest.getInstance(algorithm).digest(bytes);
    } catch (NoSuchAlgorithmException e) {
      throw SqlError.unsupported("on this JVM, " + algorithm);
    }
  }
}
