package org.patois.type;

import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.calcite.rel.type.RelDataTypeImpl;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlState;
import org.patois.session.Session;

/**
 * An SQL type of some dialect. It is also a Calcite type, always nullable, so that plans carry it.
 */
@API(status = API.Status.STABLE)
public final class DataType extends RelDataTypeImpl {
  private static final AtomicInteger SERIALS = new AtomicInteger();

  private final String name;
  private final String displayName;
  private final Category category;
  private final Codec<?> codec;
  private final boolean preferred;
  private final @Nullable DataType base;
  private final List<Integer> modifiers;
  private volatile @Nullable DataType arrayType;

  private DataType(
      String name,
      String displayName,
      Category category,
      Codec<?> codec,
      boolean preferred,
      @Nullable DataType base,
      List<Integer> modifiers,
      String identity) {
    this.name = name;
    this.displayName = displayName;
    this.category = category;
    this.codec = codec;
    this.preferred = preferred;
    this.base = base;
    this.modifiers = List.copyOf(modifiers);
    this.digest = identity;
  }

  /**
   * A new type, unequal to every other.
   *
   * @param name as signatures and JDBC metadata spell it: int4
   * @param displayName as error messages spell it: integer
   */
  public static DataType of(String name, String displayName, Category category, Codec<?> codec) {
    return new DataType(name, displayName, category, codec, false, null, List.of(), unique(name));
  }

  /** Like {@link #of}, for the type that resolution prefers within its category. */
  public static DataType preferred(
      String name, String displayName, Category category, Codec<?> codec) {
    return new DataType(name, displayName, category, codec, true, null, List.of(), unique(name));
  }

  /** A named row type: a table's, or one from CREATE TYPE. */
  public static DataType composite(String name, List<Field> fields) {
    RowCodec codec = new RowCodec(fields);
    DataType type = of(name, name, Category.COMPOSITE, codec);
    codec.belongTo(type);
    return type;
  }

  /** An anonymous row type whose fields are known. Its {@link #base} is {@code record}. */
  public static DataType record(List<Field> fields) {
    StringJoiner identity = new StringJoiner(",", "record(", ")");
    for (Field field : fields) {
      String collation =
          field.collation().equals(Collation.DEFAULT) ? "" : " " + field.collation().name();
      identity.add(field.name() + " " + field.type().getFullTypeString() + collation);
    }
    RowCodec codec = new RowCodec(fields);
    DataType type =
        new DataType(
            "record",
            "record",
            Category.COMPOSITE,
            codec,
            false,
            PseudoTypes.RECORD,
            List.of(),
            identity.toString());
    codec.belongTo(type);
    return type;
  }

  private static String unique(String name) {
    return name + "#" + SERIALS.incrementAndGet();
  }

  /**
   * A type that operators treat as this one, and whose codec's {@code fit} narrows its values:
   * CockroachDB's INT2 is a variant of INT.
   */
  public DataType variant(String name, String displayName, Codec<?> codec) {
    return new DataType(name, displayName, category, codec, false, base(), List.of(), unique(name));
  }

  /** This type with a length, precision or scale. An array type passes them to its elements. */
  public DataType withModifiers(List<Integer> written) {
    if (written.isEmpty()) {
      return this;
    }
    if (isArray()) {
      return element().withModifiers(written).array();
    }
    List<Integer> checked = codec.checkModifiers(name, written);
    return new DataType(
        name,
        displayName,
        category,
        codec,
        preferred,
        base(),
        checked,
        getFullTypeString() + checked);
  }

  /** The array type of this one. Dimensions belong to values, so an array's is itself. */
  public DataType array() {
    if (isArray()) {
      return this;
    }
    DataType known = arrayType;
    if (known == null) {
      known = arrayOf(new ArrayCodec(this));
      arrayType = known;
    }
    return known;
  }

  /** An array whose elements may be arrays themselves, as CockroachDB's are. */
  public DataType nestedArray() {
    return isArray() ? arrayOf(new ArrayCodec(this)) : array();
  }

  private DataType arrayOf(ArrayCodec arrayCodec) {
    DataType arrayBase = base == null ? null : base.nestedArray();
    return new DataType(
        "_" + name,
        displayName + "[]",
        Category.ARRAY,
        arrayCodec,
        false,
        arrayBase,
        List.of(),
        getFullTypeString() + "[]");
  }

  /** The name in signatures and JDBC metadata, such as {@code int4}. */
  public String name() {
    return name;
  }

  /** The name in error messages, such as {@code integer}. */
  public String displayName() {
    return displayName;
  }

  /** The group of types within which conversions are looked for. */
  public Category category() {
    return category;
  }

  /** Whether overload resolution prefers this type within its category. */
  public boolean isPreferred() {
    return preferred;
  }

  /** The type that signatures name: this one without modifiers, variant or record fields. */
  public DataType base() {
    return base == null ? this : base;
  }

  /** Whether this type and the other have the same {@link #base}. */
  public boolean is(DataType other) {
    return base() == other.base() || base().equals(other.base());
  }

  /** The numbers in {@code numeric(10, 2)}; empty if there are none. */
  public List<Integer> modifiers() {
    return modifiers;
  }

  /** Whether this is an array type. */
  public boolean isArray() {
    return codec instanceof ArrayCodec;
  }

  /** The type of the elements of an array type. */
  public DataType element() {
    return ((ArrayCodec) codec).element();
  }

  /** Whether this is a composite type or a record. */
  public boolean isRow() {
    return codec instanceof RowCodec;
  }

  /** A row type's fields, or null where only its values know them. */
  public @Nullable List<Field> fields() {
    return codec instanceof RowCodec row ? row.fields() : null;
  }

  /** Whether this is a row type whose fields have names of their own, not f1, f2 and so on. */
  public boolean isLabelled() {
    List<Field> fields = fields();
    return fields != null
        && !IntStream.range(0, fields.size())
            .allMatch(i -> fields.get(i).name().equals("f" + (i + 1)));
  }

  /** What reads, writes and orders the values. */
  @SuppressWarnings("unchecked")
  public Codec<Object> codec() {
    return (Codec<Object>) codec;
  }

  /** The Java class of the values. */
  public Class<?> valueClass() {
    return codec.valueClass();
  }

  /** Reads a value from the engine's input text. */
  public Object parse(String text, Session session) {
    return codec.parse(text, modifiers, session);
  }

  /** Writes a value as the engine's output text. */
  public String format(Object value, Session session) {
    return codec().format(value, session);
  }

  /** Whether {@link #fit} can change or refuse a value of the base type. */
  public boolean constrains() {
    return isArray() ? element().constrains() : base != null && !isRow();
  }

  /** Applies the modifiers, for an explicit cast or else for storing. */
  public Object fit(Object value, boolean explicit) {
    return constrains() ? codec().fit(value, modifiers, explicit) : value;
  }

  /** Whether values can be compared. */
  public boolean isOrdered() {
    return codec.ordering(Collation.DEFAULT) != null;
  }

  /** The order under a collation; an error where the type has none. */
  public Ordering ordering(Collation collation) {
    Ordering ordering = codec.ordering(collation);
    if (ordering == null) {
      throw SqlState.UNDEFINED_FUNCTION.error(
          "could not identify an equality operator for type %s", displayName);
    }
    return ordering;
  }

  @Override
  public boolean isNullable() {
    return true;
  }

  @Override
  public SqlTypeName getSqlTypeName() {
    return category == Category.BOOLEAN ? SqlTypeName.BOOLEAN : SqlTypeName.OTHER;
  }

  @Override
  protected void generateTypeString(StringBuilder text, boolean withDetail) {
    text.append(this);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DataType that && Objects.equals(digest, that.digest);
  }

  @Override
  public int hashCode() {
    return Objects.hashCode(digest);
  }

  @Override
  public String toString() {
    return displayName;
  }
}
