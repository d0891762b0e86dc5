package org.patois;

import java.util.Map;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaFactory;
import org.apache.calcite.schema.SchemaPlus;
import org.apiguardian.api.API;
import org.patois.error.SqlState;
import org.patois.host.StoredSchema;
import org.patois.typing.Dialect;

/**
 * Offers the tables of a named database to a stock Calcite model. Its operands are the {@code
 * profile} and {@code database} of the URL {@code jdbc:patois:<profile>:<database>}.
 */
@API(status = API.Status.STABLE)
public final class PatoisSchemaFactory implements SchemaFactory {
  @Override
  public Schema create(SchemaPlus parent, String name, Map<String, Object> operand) {
    return new StoredSchema(
        Dialect.named(required(operand, "profile")), required(operand, "database"));
  }

  private static String required(Map<String, Object> operand, String key) {
    if (!(operand.get(key) instanceof String value)) {
      throw SqlState.CONFIG_FILE_ERROR.error("the schema needs the operand \"%s\"", key);
    }
    return value;
  }
}
