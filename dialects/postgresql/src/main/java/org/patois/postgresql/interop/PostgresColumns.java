package org.patois.postgresql.interop;

import static org.patois.interop.SourceEngine.quote;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.error.SqlError;
import org.patois.interop.ForeignType;
import org.patois.interop.Interop;
import org.patois.interop.Kind;
import org.patois.interop.Source;
import org.patois.interop.SourceLink;
import org.patois.interop.SourceTable.SourceColumn;
import org.patois.postgresql.enums.EnumCodec;
import org.patois.syntax.OnConflict;
import org.patois.type.Category;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Field;

/** Reads the columns of a PostgreSQL source from its catalog, and finds each a dialect's type. */
final class PostgresColumns {
  /** What {@link #readType} reads of the type t. */
  private static final String TYPE_FACTS =
      """
      t.oid, t.typname, t.typnamespace = 'pg_catalog'::regnamespace AS built_in, t.typtype,
      t.typbasetype, t.typtypmod, t.typrelid,
      (SELECT e.oid FROM pg_type e WHERE e.oid = t.typelem AND e.typarray = t.oid) AS element,
      EXISTS (SELECT FROM pg_cast k WHERE k.castsource = t.oid AND k.castmethod = 'f'
        AND k.casttarget = 'pg_catalog.text'::regtype) AS own_cast""";

  private static final String ATTRIBUTES =
      """
      SELECT a.attname, a.atttypmod, a.attnotnull,
        coalesce(c.collisdeterministic, true) AS bytewise, %s
      FROM pg_attribute a JOIN pg_type t ON t.oid = a.atttypid
        LEFT JOIN pg_collation c ON c.oid = a.attcollation
      WHERE a.attrelid = CAST(? AS regclass) AND a.attnum > 0 AND NOT a.attisdropped
      ORDER BY a.attnum"""
          .formatted(TYPE_FACTS);

  /** The header that a type modifier counts along with a length. */
  private static final int LENGTH_HEADER = 4;

  private static final int ANY_PRECISION = 0xffff;

  /**
   * A type as the catalog has it, never a domain.
   *
   * @param form pg_type's typtype
   * @param element the oid of an array's elements, or 0
   * @param relation the oid under which a composite type's fields are listed
   */
  private record Type(
      long oid,
      String name,
      boolean builtIn,
      String form,
      int modifier,
      long element,
      long relation,
      boolean hasOwnCast) {
    String builtInName() {
      return builtIn ? name : "";
    }
  }

  private record Attribute(String name, Type type, boolean notNull, boolean comparesBytes) {}

  private final PostgresSource source;

  /** By oid and definition, so that columns of one type in two tables have one type here too. */
  private final Map<List<Object>, DataType> declared = new ConcurrentHashMap<>();

  PostgresColumns(PostgresSource source) {
    this.source = source;
  }

  List<SourceColumn> of(SourceLink link, String table) {
    List<SourceColumn> columns = new ArrayList<>();
    for (Attribute attribute : attributes(link, table)) {
      String name = quote(attribute.name());
      String sql = attribute.comparesBytes() ? name : "(" + source.ordered(name, Kind.TEXT) + ")";
      columns.add(
          source.interop instanceof Interop.Dynamic reader
              ? dynamic(reader, attribute, sql)
              : typed(link, attribute, sql));
    }
    return columns;
  }

  /** Takes a relation's quoted name, or its oid. */
  private static List<Attribute> attributes(SourceLink link, String relation) {
    List<Attribute> attributes = new ArrayList<>();
    try (PreparedStatement statement = link.connection.prepareStatement(ATTRIBUTES)) {
      statement.setObject(1, relation, Types.OTHER);
      ResultSet row = statement.executeQuery();
      while (row.next()) {
        attributes.add(
            new Attribute(
                row.getString("attname"),
                readType(link, row, row.getInt("atttypmod")),
                row.getBoolean("attnotnull"),
                row.getBoolean("bytewise")));
      }
    } catch (SQLException e) {
      throw Source.error(e);
    }
    return attributes;
  }

  /** Looks through any number of domains. The one nearest the base type has the modifier. */
  private static Type readType(SourceLink link, ResultSet row, int modifier) throws SQLException {
    if (row.getString("typtype").equals("d")) {
      return findType(link, row.getLong("typbasetype"), row.getInt("typtypmod"));
    }
    return new Type(
        row.getLong("oid"),
        row.getString("typname"),
        row.getBoolean("built_in"),
        row.getString("typtype"),
        modifier,
        row.getLong("element"),
        row.getLong("typrelid"),
        row.getBoolean("own_cast"));
  }

  private static Type findType(SourceLink link, long oid, int modifier) {
    return link.list(
            "SELECT " + TYPE_FACTS + " FROM pg_type t WHERE t.oid = " + oid,
            row -> readType(link, row, modifier))
        .get(0);
  }

  private SourceColumn typed(SourceLink link, Attribute attribute, String sql) {
    DataType type = ours(link, attribute.type());
    String name = attribute.type().builtInName();
    boolean same =
        (PostgresSource.TYPES.containsValue(name) || name.matches("int[24]|varchar"))
            && source.holds(Kind.of(type));
    String value =
        ForeignType.isSpelledTwice(type)
            ? unlessNull(sql, "ARRAY[" + output(sql) + ", " + castToText(sql) + "]")
            // As text, a row of NULLs is not taken for NULL itself.
            : ForeignType.isForeign(type) || type.isRow() || type.category() == Category.ENUM
                ? text(attribute.type(), sql)
                : sql;
    return column(
        attribute,
        Column.plain(attribute.name(), type, type.name(), Collation.DEFAULT),
        same ? Kind.of(type) : Kind.OPAQUE,
        value);
  }

  private DataType ours(SourceLink link, Type type) {
    DataType known = builtIn(type);
    if (known != null) {
      return known;
    } else if (type.element() != 0) {
      DataType element = ours(link, findType(link, type.element(), type.modifier()));
      // Our arrays do not nest, and a foreign type may set its elements apart by no comma.
      if (!element.isArray() && !ForeignType.isForeign(element)) {
        return element.array();
      }
    } else if (source.isNative() && type.form().equals("c")) {
      List<Field> fields =
          attributes(link, Long.toString(type.relation())).stream()
              .map(field -> new Field(field.name(), ours(link, field.type())))
              .toList();
      return declared.computeIfAbsent(
          List.of(type, fields), absent -> DataType.composite(type.name(), fields));
    } else if (source.isNative() && type.form().equals("e")) {
      List<String> labels =
          link.list(
              "SELECT enumlabel FROM pg_enum WHERE enumtypid = "
                  + type.oid()
                  + " ORDER BY enumsortorder",
              row -> row.getString(1));
      return declared.computeIfAbsent(
          List.of(type, labels),
          absent ->
              DataType.of(
                  type.name(), type.name(), Category.ENUM, new EnumCodec(type.name(), labels)));
    }
    return declared.computeIfAbsent(
        List.of(type.oid(), type.name(), type.hasOwnCast()),
        absent -> ForeignType.named(type.name(), type.hasOwnCast()));
  }

  private @Nullable DataType builtIn(Type type) {
    boolean array = type.element() != 0;
    String name = array && type.builtIn() ? type.name().substring(1) : type.builtInName();
    DataType plain = source.dialect.library().findType(array ? name + "[]" : name);
    try {
      return plain == null ? null : plain.withModifiers(modifiers(name, type.modifier()));
    } catch (SqlError e) {
      // The dialect has no such modifier. Its plain type holds the values all the same.
      return plain;
    }
  }

  /** Unpacks a column's atttypmod. */
  private static List<Integer> modifiers(String type, int packed) {
    if (packed < 0) {
      return List.of();
    }
    int size = packed - LENGTH_HEADER;
    return switch (type) {
      // The scale is eleven bits with a sign.
      case "numeric" -> List.of(size >> 16, size << 21 >> 21);
      case "varchar", "bpchar" -> List.of(size);
      case "interval" ->
          (packed & ANY_PRECISION) == ANY_PRECISION ? List.of() : List.of(packed & ANY_PRECISION);
      default -> List.of(packed);
    };
  }

  private static SourceColumn dynamic(Interop.Dynamic reader, Attribute attribute, String column) {
    String type = attribute.type().builtInName();
    Kind kind =
        switch (type) {
          case "bool", "int2", "int4", "int8", "oid" -> Kind.INTEGER;
          case "float4", "float8" -> Kind.FLOAT;
          case "numeric" -> Kind.DECIMAL;
          case "bytea" -> Kind.BYTES;
          default -> Kind.TEXT;
        };
    String sql =
        switch (type) {
          case "bool" -> "CAST(" + column + " AS int4)";
          case "oid" -> "CAST(" + column + " AS int8)";
          case "float4", "float8", "numeric" -> "nullif(" + column + ", 'NaN')";
          case "int2", "int4", "int8", "bytea", "text", "varchar" -> column;
          // The padding means nothing in the source, and would in a comparison here.
          case "bpchar" -> castToText(column);
          default -> text(attribute.type(), column);
        };
    return column(
        attribute,
        reader.column(attribute.name(), kind),
        Set.of("float4", "numeric", "bytea").contains(type) ? Kind.OPAQUE : kind,
        sql);
  }

  private static SourceColumn column(Attribute attribute, Column ours, Kind kind, String sql) {
    return new SourceColumn(
        ours.required(attribute.notNull() ? OnConflict.ABORT : null), kind, sql, "");
  }

  /** A value's output text. */
  private static String text(Type type, String sql) {
    return type.hasOwnCast() ? unlessNull(sql, output(sql)) : castToText(sql);
  }

  private static String output(String sql) {
    return "pg_catalog.format('%s', " + sql + ")";
  }

  private static String castToText(String sql) {
    return "CAST(" + sql + " AS text)";
  }

  private static String unlessNull(String sql, String result) {
    return "CASE WHEN pg_catalog.num_nulls(" + sql + ") = 0 THEN " + result + " END";
  }
}
