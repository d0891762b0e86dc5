package org.patois.type;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.session.Session;

/** What a type does with its values, which are of class {@code T}. No method sees NULL. */
public abstract class Codec<T> {
  private final Class<T> valueClass;
  private final int jdbcType;

  /**
   * Creates a codec.
   *
   * @param valueClass a boxed primitive, String, byte[], or an immutable class
   * @param jdbcType the {@link java.sql.Types} code that the engine's own driver reports
   */
  protected Codec(Class<T> valueClass, int jdbcType) {
    this.valueClass = valueClass;
    this.jdbcType = jdbcType;
  }

  public final Class<T> valueClass() {
    return valueClass;
  }

  public final int jdbcType() {
    return jdbcType;
  }

  /** Reads the type's input text. */
  public abstract T parse(String text, Session session);

  /** Reads input text for a type with modifiers, where they change its meaning (intervals). */
  public T parse(String text, List<Integer> modifiers, Session session) {
    return parse(text, session);
  }

  /** Reads the text of an array of this type into the texts of its elements. */
  public ArrayValue splitArray(String text) {
    return new ArrayLiteral(text).read();
  }

  /** Writes the type's output text, which is also what {@code getString} returns. */
  public abstract String format(T value, Session session);

  /** What a cast to text gives, where no function is declared for it. */
  public String castToText(T value, Session session) {
    return format(value, session);
  }

  /** The text that stands for a value inside an array or a row, before any quoting. */
  public String formatInArray(T value, Session session) {
    return format(value, session);
  }

  /** The text that stands for a value in JSON, where dates ignore the session's style. */
  public String formatForJson(T value, Session session) {
    return format(value, session);
  }

  /** The order under a collation, or null where the type has no equality. */
  public @Nullable Ordering ordering(Collation collation) {
    return Ordering.NATURAL;
  }

  /** Whether NULL sorts before this type's values inside an array or a row. */
  public boolean nestsNullsFirst() {
    return false;
  }

  /** Whether COLLATE applies. */
  public boolean isCollatable() {
    return false;
  }

  /** Checks the numbers in {@code name(1, 2)}; returns them as {@link #fit} wants them. */
  public List<Integer> checkModifiers(String typeName, List<Integer> modifiers) {
    throw SqlState.SYNTAX_ERROR.error("type modifier is not allowed for type \"%s\"", typeName);
  }

  /** Rounds, pads, cuts or refuses a value, for a cast (explicit) or a store in a column. */
  public T fit(T value, List<Integer> modifiers, boolean explicit) {
    return value;
  }

  /** What the engine's own driver returns from {@code getObject}. */
  public Object toJdbc(T value, Session session) {
    return value;
  }
}
