package org.patois.validate.expression;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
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
import org.patois.syntax.Select;
import org.patois.syntax.SelectItem;
import org.patois.syntax.Selection;
import org.patois.syntax.Star;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.typing.Qualifiers;
import org.patois.typing.Typed;
import org.patois.validate.Habit;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Level;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.ScopedBinder;
import org.patois.validate.scope.Source;

/** Resolves the names of columns and tables within expressions. */
public final class NameBinder extends ScopedBinder {
  private static final Set<String> ROW_KEY_NAMES = Set.of("rowid", "oid", "_rowid_");

  private final Profile profile;

  public NameBinder(Scope scope) {
    super(scope);
    this.profile = binding.profile;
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
    Typed other = qualifier.isEmpty() ? binding.rules.scopes().notAColumn(identifier, scope) : null;
    if (other != null) {
      return new Attribute(name, other);
    } else if (qualifier.isEmpty() || binding.has(Habit.ERRORS_NAME_WHOLE_REFERENCE)) {
      throw binding.error(Problem.NO_SUCH_COLUMN, String.join(".", names));
    }
    throw binding.error(Problem.NO_SUCH_RANGE, String.join(".", qualifier));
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
          binding.has(Habit.ERRORS_NAME_WHOLE_REFERENCE) && !qualifier.isEmpty()
              ? String.join(".", qualifier) + "." + name
              : name);
    } else if (!matches.isEmpty()) {
      return matches.get(0);
    } else if (qualifier.isEmpty()) {
      return alias(owner, name);
    }
    return ranges.isEmpty()
        ? null
        : binding.rules.scopes().missingColumn(ranges.get(0), name, owner);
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
        ? binding.namespace().schema(schema) == null
            && !binding.has(Habit.ONLY_STORED_TABLES_TAKE_QUALIFIERS)
        : object.identity().schema().equals(binding.namespace().schema(schema));
  }

  private @Nullable Attribute alias(Scope owner, String name) {
    Level level = owner.frame().level();
    Select select = level == null ? null : level.select();
    if (select == null || !owner.frame().seesAliases() || !binding.aliasesReachEveryClause()) {
      return null;
    }
    for (SelectItem item : select.items()) {
      if (item.alias() != null && profile.sameName(item.alias(), name)) {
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

  public @Nullable Typed wholeRow(List<String> names) {
    for (Scope owner = scope; owner != null; owner = owner.parent) {
      List<Range> found = owner.frame == null ? List.of() : ranges(owner.frame.source(), names);
      if (!found.isEmpty()) {
        return scope.bringFrom(owner, wholeRow(found.get(0)), found.get(0).name());
      }
    }
    return null;
  }

  public Typed wholeRow(Range range) {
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
  public List<Attribute> expand(SqlNode star) {
    if (star instanceof Selection.AllFields all) {
      return new ContainerBinder(scope).allFields(scope.expressions().value(all.container()));
    }
    List<String> names = ((Star) star).qualifier();
    if (names.isEmpty()) {
      Source source = scope.frame().source();
      if (source.ranges().isEmpty() && source.columns().isEmpty()) {
        throw binding.error(Problem.STAR_WITHOUT_TABLES);
      }
      binding.rules.scopes().checkStar(scope);
      return source.columns();
    }

    boolean local = binding.has(Habit.STAR_STAYS_IN_ITS_QUERY);
    for (Scope owner = scope; owner != null; owner = local ? null : owner.parent) {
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
}
