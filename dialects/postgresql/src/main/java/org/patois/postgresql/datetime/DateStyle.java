package org.patois.postgresql.datetime;

import com.google.common.base.Ascii;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.patois.postgresql.input.InputText;

/** How dates are written, and the order in which an ambiguous one is read. */
public record DateStyle(Output output, Order order) {
  public static final DateStyle DEFAULT = new DateStyle(Output.ISO, Order.MDY);

  /** The output formats. */
  public enum Output {
    ISO,
    SQL,
    POSTGRES,
    GERMAN
  }

  /** The orders of year, month and day. */
  public enum Order {
    MDY,
    DMY,
    YMD
  }

  static DateStyle parse(String text, DateStyle old) {
    Set<Output> outputs = EnumSet.noneOf(Output.class);
    Set<Order> orders = EnumSet.noneOf(Order.class);
    DateStyle base = old;
    for (String item : text.split(",", -1)) {
      String word = Ascii.toUpperCase(item.strip());
      switch (word) {
        case "ISO", "SQL", "GERMAN", "POSTGRES" -> outputs.add(Output.valueOf(word));
        case "POSTGRESQL" -> outputs.add(Output.POSTGRES);
        case "YMD" -> orders.add(Order.YMD);
        case "DMY", "EURO", "EUROPEAN" -> orders.add(Order.DMY);
        case "MDY", "US", "NONEURO", "NONEUROPEAN" -> orders.add(Order.MDY);
        case "DEFAULT" -> base = DEFAULT;
        default -> throw InputText.invalidSetting("DateStyle", text);
      }
    }
    if (outputs.size() > 1 || orders.size() > 1) {
      throw InputText.invalidSetting("DateStyle", text);
    }
    Order usual = outputs.contains(Output.GERMAN) ? Order.DMY : base.order;
    return new DateStyle(
        outputs.stream().findAny().orElse(base.output), orders.stream().findAny().orElse(usual));
  }

  @Override
  public String toString() {
    return List.of("ISO", "SQL", "Postgres", "German").get(output.ordinal()) + ", " + order;
  }
}
