package org.patois.postgresql.system;

import java.sql.Types;
import java.util.Locale;
import org.patois.error.SqlError;
import org.patois.postgresql.PostgresLibrary;
import org.patois.postgresql.input.InputText;
import org.patois.session.Session;
import org.patois.type.Codec;
import org.patois.type.DataType;

/** Reads any spelling of a built-in type as its display name. */
final class TypeNameCodec extends Codec<String> {
  TypeNameCodec() {
    super(String.class, Types.OTHER);
  }

  @Override
  public String parse(String text, Session session) {
    String name = InputText.trim(text).toLowerCase(Locale.ROOT).replaceAll("\\([\\d, ]*\\)", "");
    String suffix = name.endsWith("[]") ? "[]" : "";
    String element = name.replace("[]", "").replaceAll("\\s+", " ").strip();
    String spelled =
        switch (element) {
          case "int" -> "int4";
          case "float" -> "float8";
          case "decimal", "dec" -> "numeric";
          case "char" -> "bpchar";
          default -> element;
        };
    for (DataType type : PostgresLibrary.get().types()) {
      if (type.name().equals(spelled) || type.displayName().equals(spelled)) {
        return type.displayName() + suffix;
      }
    }
    throw SqlError.unsupported("regtype input \"" + text + "\", which names no built-in type,");
  }

  @Override
  public String format(String value, Session session) {
    return value;
  }
}
