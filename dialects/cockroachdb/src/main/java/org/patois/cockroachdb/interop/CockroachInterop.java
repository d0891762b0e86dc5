package org.patois.cockroachdb.interop;

import java.math.BigDecimal;
import java.util.Set;
import org.apache.calcite.sql.SqlDialect;
import org.apache.calcite.sql.dialect.PostgresqlSqlDialect;
import org.jspecify.annotations.Nullable;
import org.patois.cockroachdb.number.Decimal;
import org.patois.interop.Speller;
import org.patois.postgresql.interop.PostgresInterop;
import org.patois.profile.Profile;
import org.patois.typing.Dialect;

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

  /** Calcite has no dialect for CockroachDB, so it takes PostgreSQL's. */
  @Override
  public @Nullable Speller speller(Dialect dialect, SqlDialect target) {
    return target instanceof PostgresqlSqlDialect
            && dialect.profile().equals(Profile.named("cockroachdb"))
        ? new CockroachSpeller()
        : null;
  }

  @Override
  public Set<Pitfall> pitfalls() {
    return Set.of(Pitfall.NULLS_SORTED_HIGH, Pitfall.UNICODE_LITERAL, Pitfall.ORDER_IN_SUB_QUERY);
  }
}
