package org.patois.sqlite.typing;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.function.CastContext;
import org.patois.function.Library;
import org.patois.function.Routine;
import org.patois.function.Shortcut;
import org.patois.function.Signature;
import org.patois.intrinsic.CoreLibrary;
import org.patois.plan.Expr;
import org.patois.plan.RangeCall;
import org.patois.profile.Choice;
import org.patois.sqlite.SqliteLibrary;
import org.patois.sqlite.core.DynamicOffsetFunctions;
import org.patois.sqlite.core.SqliteShortcuts;
import org.patois.sqlite.text.PatternPrefixes;
import org.patois.sqlite.value.SqliteTypes;
import org.patois.type.Collation;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.TypeSystem;
import org.patois.typing.Typing;

/** SQLite's types and functions. */
public class SqliteTypeSystem implements TypeSystem {
  @Override
  public Library library() {
    return SqliteLibrary.get();
  }

  @Override
  public Typing typing(Dialect dialect, Environment environment) {
    return new SqliteTyping(dialect, environment);
  }

  @Override
  public BasicTypes basicTypes() {
    return new BasicTypes(
        SqliteTypes.BOOL,
        SqliteTypes.TEXT,
        SqliteTypes.INTEGER,
        SqliteTypes.INTEGER,
        SqliteTypes.REAL);
  }

  @Override
  public void declareOverBasicTypes(Library.Builder builder) {
    builder
        .type(SqliteTypes.VALUE)
        .settings(CoreLibrary.FOREIGN_KEYS)
        .declare(DynamicOffsetFunctions.class);
  }

  @Override
  public Collation collation(String name) {
    return SqliteTyping.collation(name);
  }

  @Override
  public List<String> collationNames() {
    return List.of("BINARY", "NOCASE", "RTRIM");
  }

  @Override
  public @Nullable String ownChoice(Choice choice) {
    return switch (choice) {
      case DIVISION_BY_ZERO -> "null";
      case INTEGER_DIVISION -> "truncate";
      default -> null;
    };
  }

  /** SQLite tells functions apart by their name and their number of arguments alone. */
  @Override
  public boolean replaces(Signature own, Signature builtIn) {
    return own.parameters().size() == builtIn.parameters().size();
  }

  @Override
  public List<Method> shortcuts(Routine routine) {
    return Arrays.stream(SqliteShortcuts.class.getMethods())
        .filter(
            method ->
                method.isAnnotationPresent(Shortcut.class)
                    && List.of(method.getAnnotation(Shortcut.class).value())
                        .contains(routine.name()))
        .toList();
  }

  @Override
  public List<RangeCall> rangeCalls(Expr call) {
    return PatternPrefixes.of(
        call, library().cast(SqliteTypes.VALUE, SqliteTypes.TEXT, CastContext.IMPLICIT));
  }

  @Override
  public boolean extremesKeepFirst() {
    return true;
  }
}
