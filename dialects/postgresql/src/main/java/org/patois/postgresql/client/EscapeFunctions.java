package org.patois.postgresql.client;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.patois.client.Client;
import org.patois.error.SqlError;

/** The scalar functions of JDBC's {@code {fn ...}} escape, in PostgreSQL's SQL. */
final class EscapeFunctions {
  /** By name and number of arguments. Any other function keeps its name. */
  private static final Map<String, String> TEMPLATES =
      ImmutableMap.<String, String>builder()
          .put("ceiling/1", "ceil(%s)")
          .put("log/1", "ln(%s)")
          .put("log10/1", "log(%s)")
          .put("power/2", "pow(%s,%s)")
          .put("truncate/2", "trunc(%s,%s)")
          .put("char/1", "chr(%s)")
          .put("insert/4", "overlay(%1$s placing %4$s from %2$s for %3$s)")
          .put("lcase/1", "lower(%s)")
          .put("left/2", "substring(%s for %s)")
          .put("length/1", "length(trim(trailing from %s))")
          .put("locate/2", "position(%s in %s)")
          .put(
              "locate/3",
              "coalesce(nullif(position(%s in substring(%s from %s)), 0) + (%3$s) - 1, 0)")
          .put("space/1", "repeat(' ',%s)")
          .put("substring/2", "substr(%s,%s)")
          .put("substring/3", "substr(%s,%s,%s)")
          .put("ucase/1", "upper(%s)")
          .put("curdate/0", "current_date")
          .put("curtime/0", "current_time")
          .put("dayname/1", "to_char(%s,'Day')")
          .put("dayofmonth/1", "extract(day from %s)")
          .put("dayofweek/1", "(extract(dow from %s)+1)")
          .put("dayofyear/1", "extract(doy from %s)")
          .put("monthname/1", "to_char(%s,'Month')")
          .put("database/0", "current_database()")
          .put("ifnull/2", "coalesce(%s,%s)")
          .put("user/0", "user")
          .buildOrThrow();

  private static final Set<String> FIELDS =
      Set.of("hour", "minute", "month", "quarter", "second", "week", "year");
  private static final Map<String, Integer> SECONDS =
      Map.of("second", 1, "minute", 60, "hour", 3600, "day", 86_400);

  private EscapeFunctions() {}

  static List<String> names(Client.EscapeGroup group) {
    String names =
        switch (group) {
          case NUMERIC ->
              "abs acos asin atan atan2 ceiling cos cot degrees exp floor log log10 mod pi power radians round sign sin sqrt tan truncate";
          case STRING ->
              "ascii char concat insert lcase left length locate ltrim repeat replace right rtrim space substring ucase";
          case SYSTEM -> "database ifnull user";
          case TIME ->
              "curdate curtime dayname dayofmonth dayofweek dayofyear hour minute month monthname now quarter second timestampadd timestampdiff week year";
        };
    return Splitter.on(' ').splitToList(names);
  }

  static String call(String written, List<String> arguments) {
    String name = Ascii.toLowerCase(written);
    String template = TEMPLATES.get(name + "/" + arguments.size());
    if (template != null) {
      return template.formatted(arguments.toArray());
    } else if (FIELDS.contains(name) && arguments.size() == 1) {
      return "extract(" + name + " from " + arguments.get(0) + ")";
    } else if (name.equals("concat")) {
      return "(" + String.join("||", arguments) + ")";
    } else if (name.matches("timestamp(add|diff)") && arguments.size() == 3) {
      String unit = Ascii.toLowerCase(arguments.get(0).strip()).replace("sql_tsi_", "");
      return name.equals("timestampadd")
          ? add(unit, arguments.get(1), arguments.get(2))
          : difference(unit, arguments.get(1), arguments.get(2));
    }
    return written + "(" + String.join(",", arguments) + ")";
  }

  private static String add(String unit, String count, String time) {
    if (!FIELDS.contains(unit) && !unit.equals("day")) {
      throw SqlError.unsupported("timestampadd in the unit " + unit);
    }
    return "((%s) * interval '%s' + %s)"
        .formatted(count, unit.equals("quarter") ? "3 months" : "1 " + unit, time);
  }

  private static String difference(String unit, String from, String to) {
    Integer seconds = SECONDS.get(unit);
    if (seconds == null) {
      throw SqlError.unsupported("timestampdiff in the unit " + unit);
    }
    // The arguments keep their order, for they may be parameters.
    return "trunc(-extract(epoch from (%s)::timestamptz - (%s)::timestamptz) / %s)"
        .formatted(from, to, seconds);
  }
}
