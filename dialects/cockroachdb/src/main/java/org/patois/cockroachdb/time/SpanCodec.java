package org.patois.cockroachdb.time;

import java.sql.Types;
import java.util.List;
import org.patois.cockroachdb.codec.CockroachCodec;
import org.patois.error.SqlError;
import org.patois.postgresql.datetime.Unit;
import org.patois.session.Session;

/** The type INTERVAL. Of the fields in its modifiers, only the last matters. */
final class SpanCodec extends CockroachCodec<Span> {
  private static final List<Unit> FIELDS =
      List.of(Unit.YEAR, Unit.MONTH, Unit.DAY, Unit.HOUR, Unit.MINUTE, Unit.SECOND);

  SpanCodec() {
    super("interval", Span.class, Types.OTHER);
  }

  private static Unit lastField(List<Integer> modifiers) {
    return modifiers.isEmpty()
        ? Unit.SECOND
        : FIELDS.get(31 - Integer.numberOfLeadingZeros(modifiers.get(0)));
  }

  @Override
  protected Span read(String text, List<Integer> modifiers, Session session) {
    return SpanParser.parse(text, lastField(modifiers));
  }

  @Override
  public List<Integer> checkModifiers(String typeName, List<Integer> modifiers) {
    if (modifiers.size() != 2 || modifiers.get(1) != 6) {
      throw SqlError.unsupported("an interval with a precision");
    }
    return modifiers;
  }

  @Override
  public Span fit(Span value, List<Integer> modifiers, boolean explicit) {
    Unit last = lastField(modifiers);
    return switch (last) {
      case YEAR -> new Span(value.months() / 12 * 12, 0, 0);
      case MONTH -> new Span(value.months(), 0, 0);
      case DAY -> new Span(value.months(), value.days(), 0);
      case SECOND -> value;
      default ->
          new Span(value.months(), value.days(), value.micros() - value.micros() % last.micros());
    };
  }

  @Override
  public Object toJdbc(Span value, Session session) {
    return value.toString();
  }
}
