package org.patois.postgresql.text;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.function.CallSite;
import org.patois.function.SqlFunction;
import org.patois.postgresql.input.InputText;
import org.patois.session.Limits;
import org.patois.session.Session;
import org.patois.type.ArrayValue;

/** Writes names and values as SQL, and reads qualified names. */
public final class Quoting {
  private Quoting() {}

  @SqlFunction(
      value = "quote_ident(text) -> text",
      help = "Quotes a name, if SQL would not read it back otherwise.",
      safe = true)
  public static String identifier(String name) {
    boolean plain =
        !name.isEmpty()
            && !InputText.isDigit(name.charAt(0))
            && name.chars()
                .allMatch(c -> (c >= 'a' && c <= 'z') || c == '_' || InputText.isDigit(c))
            && !Keywords.RESTRICTED.contains(name);
    Limits.checkValueSize(name.length() + (long) CharMatcher.is('"').countIn(name));
    return plain ? name : '"' + name.replace("\"", "\"\"") + '"';
  }

  @SqlFunction(
      value = "quote_literal(text) -> text",
      help = "Writes a string literal.",
      safe = true)
  public static String literal(String text) {
    Limits.checkValueSize(2L + text.length() + CharMatcher.anyOf("'\\").countIn(text));
    return (text.indexOf('\\') < 0 ? "'" : "E'")
        + text.replace("'", "''").replace("\\", "\\\\")
        + "'";
  }

  @SqlFunction(
      value = "quote_literal(anyelement) -> text",
      help = "Writes a value as a string literal.")
  public static String valueAsLiteral(Session session, CallSite site, Object value) {
    return literal(StringFunctions.castToText(site.argumentType(0), value, session));
  }

  @SqlFunction(
      value = "quote_nullable(text) -> text",
      help = "Writes a string literal, or NULL.",
      strict = false,
      safe = true)
  public static String nullable(@Nullable String text) {
    return text == null ? "NULL" : literal(text);
  }

  @SqlFunction(
      value = "quote_nullable(anyelement) -> text",
      help = "Writes a value as a string literal, or NULL.",
      strict = false)
  public static String valueAsNullable(Session session, CallSite site, @Nullable Object value) {
    return value == null ? "NULL" : valueAsLiteral(session, site, value);
  }

  @SqlFunction(
      value = "parse_ident(str text, strict bool = true) -> text[]",
      help = "Splits a qualified name. Unless strict, ignores what follows it.")
  public static ArrayValue parseIdentifier(String text, boolean strict) {
    List<String> parts = new ArrayList<>();
    Matcher part = Keywords.NAME_PART.matcher(text);
    while (part.lookingAt()) {
      parts.add(
          part.group(1) != null
              ? part.group(1).replace("\"\"", "\"")
              : Ascii.toLowerCase(part.group(2)));
      if (!text.startsWith(".", part.end())) {
        if (strict && part.end() < text.length()) {
          break;
        }
        return ArrayValue.of(parts);
      }
      part.region(part.end() + 1, text.length());
    }
    throw SqlState.INVALID_PARAMETER_VALUE.error("string is not a valid identifier: \"%s\"", text);
  }

  /** Apart, so that it is built on first use. */
  private static final class Keywords {
    static final Pattern NAME_PART =
        Pattern.compile(
            "\\s*+(?:\"((?:[^\"]++|\"\")++)\"|([A-Za-z_\\P{ASCII}][\\w$\\P{ASCII}]*+))\\s*+");

    /** The keywords that cannot be used as a name everywhere. */
    static final Set<String> RESTRICTED =
        Set.of(
            """
            all analyse analyze and any array as asc asymmetric authorization between bigint
            binary bit boolean both case cast char character check coalesce collate collation
            column concurrently constraint create cross current_catalog current_date
            current_role current_schema current_time current_timestamp current_user dec decimal
            default deferrable desc distinct do else end except exists extract false fetch float
            for foreign freeze from full grant greatest group grouping having ilike in initially
            inner inout int integer intersect interval into is isnull join json json_array
            json_arrayagg json_exists json_object json_objectagg json_query json_scalar
            json_serialize json_table json_value lateral leading least left like limit localtime
            localtimestamp merge_action national natural nchar none normalize not notnull null
            nullif numeric offset on only or order out outer overlaps overlay placing position
            precision primary real references returning right row select session_user setof
            similar smallint some substring symmetric system_user table tablesample then time
            timestamp to trailing treat trim true union unique user using values varchar
            variadic verbose when where window with xmlattributes xmlconcat xmlelement xmlexists
            xmlforest xmlnamespaces xmlparse xmlpi xmlroot xmlserialize xmltable"""
                .split("\\s", -1));
  }
}
