package org.patois.validate.expression;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.SchemaObject;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Operation;
import org.patois.profile.Profile;
import org.patois.profile.Switch;
import org.patois.syntax.Form;
import org.patois.syntax.Phrase;
import org.patois.syntax.SelectItem;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.typing.Qualifiers;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Level;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.Source;

/** Resolves the names of columns and tables within expressions. */
public final class NameBinder {
  private static final Set<String> ROW_KEY_NAMES = Set.of("rowid", "oid", "_rowid_");

  private final Scope scope;
  private final Binding binding;
  private final Profile profile;
  private final Typing typing;

  public NameBinder(Scope scope) {
    this.scope = scope;
    this.binding = scope.binding;
    this.profile = binding.profile;
    this.typing = binding.typing;
  }

  public static boolean isRowKeyName(String name) {
    return ROW_KEY_NAMES.contains(Ascii.toLowerCase(name));
  }

  /** The column that a name means, under its declared name. */
  public Attribute column(SqlIdentifier identifier) {
    List<String> names = identifier.names;
    String name = Util.last(names);
    List<String> qualifier = names.subList(0, names.size() - 1);
    Qualifiers.checkTable(qualifier, binding.environment);
    for (Scope owner = scope; owner != null; owner = owner.parent) {
      Attribute found = owner.frame == null ? null : inFrame(owner, qualifier, name);
      if (found != null) {
        return new Attribute(found.name(), scope.bringFrom(owner, found.value(), found.name()));
      }
    }
    Typed other = qualifier.isEmpty() ? notAColumn(identifier) : null;
    if (other != null) {
      return new Attribute(name, other);
    } else if (qualifier.isEmpty() || binding.sqlite) {
      throw binding.error(Problem.NO_SUCH_COLUMN, String.join(".", names));
    }
    throw binding.error(Problem.NO_SUCH_RANGE, String.join(".", qualifier));
  }

  private @Nullable Typed notAColumn(SqlIdentifier identifier) {
    String name = identifier.getSimple();
    if (!binding.sqlite) {
      Typed row = wholeRow(List.of(name));
      return binding.cockroach && row != null && row.type().isRow() ? null : row;
    } else if (identifier.getParserPosition().isQuoted()) {
      return profile.has(Switch.DOUBLE_QUOTED_STRINGS) ? typing.literal(Form.STRING, name) : null;
    }
    return name.equalsIgnoreCase("true") || name.equalsIgnoreCase("false")
        ? typing.literal(Form.BOOLEAN, Ascii.toLowerCase(name))
        : null;
  }

  private @Nullable Attribute inFrame(Scope owner, List<String> qualifier, String name) {
    Source source = owner.frame().source();
    List<Range> ranges = qualifier.isEmpty() ? source.ranges() : ranges(source, qualifier);
    List<Attribute> matches = new ArrayList<>();
    if (qualifier.isEmpty()) {
      collect(source.columns(), name, matches);
    } else {
      ranges.forEach(range -> collect(range.attributes(), name, matches));
      if (matches.size() > 1 && ranges.size() > 1 && named(source.columns(), name).size() == 1) {
        // Tables that share an alias, joined USING this very column.
        return matches.get(0);
      }
    }
    if (matches.isEmpty()) {
      ranges.forEach(
          range ->
              range
                  .hidden()
                  .forEach(
                      (key, column) -> {
                        if (key.equalsIgnoreCase(isRowKeyName(name) ? "rowid" : name)) {
                          matches.add(column);
                        }
                      }));
    }
    if (matches.size() > 1) {
      throw binding.error(
          Problem.AMBIGUOUS_COLUMN,
          binding.sqlite && !qualifier.isEmpty() ? String.join(".", qualifier) + "." + name : name);
    } else if (!matches.isEmpty()) {
      return matches.get(0);
    } else if (qualifier.isEmpty()) {
      return alias(owner, name);
    }
    return ranges.isEmpty() || binding.sqlite ? null : computedField(owner, ranges.get(0), name);
  }

  private void collect(List<Attribute> attributes, String name, List<Attribute> matches) {
    for (Attribute attribute : attributes) {
      if (profile.sameName(attribute.name(), name) || attribute.synonym().equals(name)) {
        matches.add(attribute);
      }
    }
  }

  public List<Attribute> named(List<Attribute> attributes, String name) {
    List<Attribute> matches = new ArrayList<>();
    collect(attributes, name, matches);
    return matches;
  }

  private List<Range> ranges(Source source, List<String> qualifier) {
    String name = Util.last(qualifier);
    List<Range> found = new ArrayList<>();
    for (Range range : source.ranges()) {
      if (profile.sameName(range.name(), name)
          && (qualifier.size() == 1 || isIn(range, qualifier.get(qualifier.size() - 2)))) {
        found.add(range);
      }
    }
    return found;
  }

  private boolean isIn(Range range, String schema) {
    SchemaObject object = range.object();
    return object == null
        ? binding.namespace().schema(schema) == null && !binding.sqlite
        : object.identity().schema().equals(binding.namespace().schema(schema));
  }

  private @Nullable Attribute alias(Scope owner, String name) {
    Level level = owner.frame().level();
    if (level == null || !owner.frame().seesAliases()) {
      return null;
    }
    for (SelectItem item : level.aliases) {
      if (profile.sameName(requireNonNull(item.alias), name)) {
        try {
          Typed value = owner.withoutAliases().expressions().value(item.value());
          if (owner != scope && Expr.has(value.rex(), Expr.Trait.WINDOW)) {
            throw binding.error(Problem.MISPLACED_WINDOW, "", name);
          }
          return new Attribute(name, value);
        } catch (SqlError e) {
          throw e.is(SqlState.WINDOWING_ERROR)
              ? SqlState.WINDOWING_ERROR.error("misuse of aliased window function %s", name)
              : e;
        }
      }
    }
    return null;
  }

  /** {@code t.f} may be the function call {@code f(t)}. */
  private Attribute computedField(Scope owner, Range range, String name) {
    Typed call =
        binding.cockroach
            ? null
            : new CallBinder(owner)
                .onRow(name, wholeRow(range), new SqlIdentifier(range.name(), SqlParserPos.ZERO));
    if (call == null) {
      throw SqlState.UNDEFINED_COLUMN.error(
          binding.cockroach ? "column \"%s.%s\" does not exist" : "column %s.%s does not exist",
          range.name(),
          name);
    }
    return new Attribute(name, call);
  }

  @Nullable Typed wholeRow(List<String> names) {
    for (Scope owner = scope; owner != null; owner = owner.parent) {
      List<Range> found = owner.frame == null ? List.of() : ranges(owner.frame.source(), names);
      if (!found.isEmpty()) {
        return scope.bringFrom(owner, wholeRow(found.get(0)), found.get(0).name());
      }
    }
    return null;
  }

  private Typed wholeRow(Range range) {
    if (range.scalar()) {
      return range.attributes().get(0).value();
    }
    DataType named = range.rowType();
    DataType type =
        named != null
            ? named
            : DataType.record(
                range.attributes().stream()
                    .map(
                        column ->
                            new Field(
                                column.name(),
                                column.value().type(),
                                typing.fieldCollation(column.value().collation())))
                    .toList());
    RexNode row =
        typing.intrinsic(
            "$row", type, range.attributes().stream().map(column -> column.value().rex()).toList());
    RexNode presence = range.presence();
    return Typed.of(
        presence == null
            ? row
            : Expr.of(Operation.Control.CASE, type, presence, row, Exprs.constant(null, type)));
  }

  /** The columns that {@code *}, {@code t.*} or {@code (row).*} stands for. */
  public List<Attribute> expand(Phrase star) {
    if (star.form() == Form.ALL_FIELDS) {
      return new ContainerBinder(scope).allFields(scope.expressions().value(star.get(0)));
    } else if (star.operandCount() == 0) {
      Source source = scope.frame().source();
      if (source.ranges().isEmpty() && source.columns().isEmpty()) {
        throw binding.error(Problem.STAR_WITHOUT_TABLES);
      }
      refuseTwins(source);
      return source.columns();
    }
    List<String> names = ((SqlIdentifier) star.get(0)).names;
    for (Scope owner = scope; owner != null; owner = binding.sqlite ? null : owner.parent) {
      List<Attribute> columns = new ArrayList<>();
      List<Range> found = owner.frame == null ? List.of() : ranges(owner.frame.source(), names);
      for (Range range : found) {
        for (Attribute column : range.attributes()) {
          columns.add(
              new Attribute(column.name(), scope.bringFrom(owner, column.value(), column.name())));
        }
      }
      if (!found.isEmpty()) {
        return columns;
      }
    }
    throw binding.error(Problem.NO_SUCH_STAR_RANGE, String.join(".", names));
  }

  /** SQLite expands {@code *} to qualified names, which two tables of one name make ambiguous. */
  private void refuseTwins(Source source) {
    for (Range range : binding.sqlite ? source.ranges() : List.<Range>of()) {
      if (!range.name().isEmpty()
          && source.ranges().stream()
                  .filter(
                      other ->
                          profile.sameName(other.name(), range.name())
                              && other.object() == range.object())
                  .count()
              > 1) {
        range.attributes().forEach(column -> inFrame(scope, List.of(range.name()), column.name()));
      }
    }
  }

  /** {@code $n}: an argument of the function whose body this is, or else the statement's. */
  Typed parameter(int index) {
    for (Scope owner = scope; owner != null; owner = owner.parent) {
      if (owner.frame != null && owner.frame.level() == null) {
        List<Attribute> arguments = owner.frame.source().columns();
        if (index >= arguments.size()) {
          throw SqlState.UNDEFINED_PARAMETER.error("there is no parameter $%d", index + 1);
        }
        return scope.bringFrom(owner, arguments.get(index).value(), "$" + (index + 1));
      }
    }
    if (scope.clause().isStandalone() && scope.clause() != Clause.EXECUTE) {
      throw SqlState.UNDEFINED_PARAMETER.error(
          "parameters prohibited in %s", scope.clause().description);
    }
    return typing.parameter(index);
  }

  /** CockroachDB's {@code @n}. */
  Typed ordinal(String number) {
    List<Attribute> columns = scope.frame().source().columns();
    Integer position = Ints.tryParse(number);
    if (scope.frame().source().ranges().isEmpty()) {
      throw SqlState.UNDEFINED_COLUMN.error(
          "column reference @%s not allowed in this context", number);
    } else if (position == null || position < 1 || position > columns.size()) {
      throw SqlState.UNDEFINED_COLUMN.error("invalid column ordinal: @%s", number);
    }
    return columns.get(position - 1).value();
  }
}
