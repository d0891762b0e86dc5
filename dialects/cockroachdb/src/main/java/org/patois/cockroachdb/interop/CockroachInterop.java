package org.patois.cockroachdb.interop;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import org.patois.cockroachdb.number.Decimal;
import org.patois.postgresql.interop.PostgresInterop;

/** CockroachDB's values as other systems see them. Its decimals are not PostgreSQL's. */
public class CockroachInterop extends PostgresInterop {
  @Override
  protected String paddedTextType() {
    return "text";
  }

  @Override
  protected @Nullable BigDecimal toBigDecimal(Object value) {
    return value instanceof Decimal number && number.isFinite() ? number.toBigDecimal() : null;
  }

  @Override
  protected Object fromBigDecimal(BigDecimal number) {
    return Decimal.of(number);
  }
}
