package org.patois.postgresql.enums;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.Library;
import org.patois.function.SqlFunction;
import org.patois.function.Volatility;
import org.patois.type.ArrayValue;
import org.patois.type.Codec;

/** The functions on enums. They look at an argument's type, so it may be NULL. */
public final class EnumFamily {
  private EnumFamily() {}

  public static void register(Library.Builder builder) {
    builder.declare(EnumFamily.class);
  }

  private static EnumCodec codec(CallSite site) {
    Codec<?> codec = site.argumentType(0).codec();
    return (EnumCodec) codec;
  }

  private static List<String> someLabels(CallSite site) {
    List<String> labels = codec(site).labels();
    if (labels.isEmpty()) {
      throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(
          "enum %s contains no values", site.argumentType(0));
    }
    return labels;
  }

  @SqlFunction(
      value = "enum_first(anyenum) -> anyenum",
      help = "The first label of the argument's type.",
      strict = false,
      volatility = Volatility.STABLE)
  public static Object first(CallSite site, @Nullable String value) {
    return someLabels(site).get(0);
  }

  @SqlFunction(
      value = "enum_last(anyenum) -> anyenum",
      help = "The last label of the argument's type.",
      strict = false,
      volatility = Volatility.STABLE)
  public static Object last(CallSite site, @Nullable String value) {
    List<String> labels = someLabels(site);
    return labels.get(labels.size() - 1);
  }

  @SqlFunction(
      value = "enum_range(anyenum) -> anyarray",
      help = "All labels of the argument's type.",
      strict = false,
      volatility = Volatility.STABLE)
  public static ArrayValue all(CallSite site, @Nullable String value) {
    return ArrayValue.of(codec(site).labels());
  }

  @SqlFunction(
      value = "enum_range(anyenum, anyenum) -> anyarray",
      help = "The labels from one to another; NULL leaves an end open.",
      strict = false,
      volatility = Volatility.STABLE)
  public static ArrayValue range(CallSite site, @Nullable String from, @Nullable String to) {
    EnumCodec codec = codec(site);
    int start = from == null ? 0 : codec.position(from);
    int end = to == null ? codec.labels().size() : codec.position(to) + 1;
    return ArrayValue.of(codec.labels().subList(start, Math.max(start, end)));
  }
}
