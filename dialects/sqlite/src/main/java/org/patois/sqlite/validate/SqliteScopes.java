package org.patois.sqlite.validate;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.function.Predicate;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;
import org.patois.profile.Switch;
import org.patois.syntax.FromItem;
import org.patois.syntax.FunctionCall;
import org.patois.syntax.Literal;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.expression.NameBinder;
import org.patois.validate.query.ScopeRules;
import org.patois.validate.query.TableFunctionBinder;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;

/** SQLite's lookup of names ("SQL Language Expressions", sections 9 and 14). */
public class SqliteScopes implements ScopeRules {
  /** Double quotes may make a string, and TRUE and FALSE are names that any column can hide. */
  @Override
  public @Nullable Typed notAColumn(SqlIdentifier identifier, Scope scope) {
    String name = identifier.getSimple();
    Typing typing = scope.binding.typing;
    if (identifier.getParserPosition().isQuoted()) {
      boolean string = scope.binding.profile.has(Switch.DOUBLE_QUOTED_STRINGS);
      return string ? typing.literal(Literal.Kind.STRING, name) : null;
    }
    return name.equalsIgnoreCase("true") || name.equalsIgnoreCase("false")
        ? typing.literal(Literal.Kind.BOOLEAN, Ascii.toLowerCase(name))
        : null;
  }

  @Override
  public @Nullable Attribute missingColumn(Range range, String name, Scope scope) {
    return null;
  }

  /** SQLite expands {@code *} to qualified names, which two tables of one name make ambiguous. */
  @Override
  public void checkStar(Scope scope) {
    List<Range> ranges = scope.frame().source().ranges();
    for (Range range : ranges) {
      Predicate<Range> twin =
          other ->
              scope.binding.profile.sameName(other.name(), range.name())
                  && other.object() == range.object();
      if (!range.name().isEmpty() && ranges.stream().filter(twin).count() > 1) {
        for (Attribute column : range.attributes()) {
          List<String> names = List.of(range.name(), column.name());
          new NameBinder(scope).column(new SqlIdentifier(names, SqlParserPos.ZERO));
        }
      }
    }
  }

  /** A table function without arguments needs no parentheses. */
  @Override
  public FromItem fromItem(FromItem item, Scope outer) {
    if (!(item.source == FromItem.Source.NAMED
            && item.content() instanceof SqlIdentifier name
            && name.isSimple())
        || SqliteTableFunctions.tableFunction(name.getSimple(), outer.binding) == null
        || outer.binding.namespace().find(name.names) != null
        || outer.withItem(name.getSimple()) != null) {
      return item;
    }
    SqlNode call =
        new FunctionCall(name.getSimple(), List.of(), FunctionCall.Clauses.NONE, item.span());
    return FromItem.of(FromItem.Source.FUNCTIONS, call, item.alias(), item.span());
  }

  @Override
  public TableFunctionBinder tableFunctions(Scope scope) {
    return new SqliteTableFunctions(scope);
  }
}
