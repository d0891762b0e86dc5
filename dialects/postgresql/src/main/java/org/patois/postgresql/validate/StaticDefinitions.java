package org.patois.postgresql.validate;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.postgresql.enums.EnumCodec;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.validate.definition.DefinitionRules;

/** What the definitions of PostgreSQL and CockroachDB share. */
public abstract class StaticDefinitions implements DefinitionRules {
  private static final Map<String, String> SERIALS =
      Map.of(
          "smallserial",
          "int2",
          "serial2",
          "int2",
          "serial",
          "integer",
          "serial4",
          "int4",
          "bigserial",
          "int8",
          "serial8",
          "int8");

  /** See "Serial Types" in PostgreSQL's manual. */
  @Override
  public @Nullable String serialType(String written) {
    return SERIALS.get(written);
  }

  @Override
  public DataType enumType(String name, List<String> labels) {
    return DataType.of(name, name, Category.ENUM, new EnumCodec(name, labels));
  }

  /** An index method only makes the real engine faster, so all that it knows are accepted. */
  public static void requireKnownMethod(String method) {
    if (!method.matches("btree|hash|gin|gist|brin|spgist")) {
      throw SqlState.UNDEFINED_OBJECT.error("access method \"%s\" does not exist", method);
    }
  }
}
