package org.patois.typing;

import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.function.Library;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.plan.Expr;
import org.patois.plan.RangeCall;
import org.patois.profile.Choice;
import org.patois.type.Collation;
import org.patois.type.DataType;

/** An engine's types and functions, as all its profiles and statements share them. */
public interface TypeSystem {
  /** The part of a family that gives its types and settings. */
  interface Provider {
    TypeSystem typeSystem();

    SettingRules settingRules();

    TransactionRules transactionRules();
  }

  /**
   * The types in which shared code gives its results.
   *
   * @param integer that of the keyword INTEGER, and of a position
   * @param bigint that of a count
   */
  record BasicTypes(
      DataType bool, DataType text, DataType integer, DataType bigint, DataType real) {}

  Library library();

  BasicTypes basicTypes();

  /** Adds functions whose signatures are written in the basic types, so that engines share them. */
  void declareOverBasicTypes(Library.Builder builder);

  /** Starts the typing of one statement. */
  Typing typing(Dialect dialect, Environment environment);

  /** The collation that COLLATE means by a name; an error if there is none. */
  Collation collation(String name);

  /** Some names of collations, to suggest in place of a wrong one. */
  List<String> collationNames();

  /** The word for what the engine does where no profile chooses; null if no word says it. */
  @Nullable String ownChoice(Choice choice);

  /** Whether a user's function takes the place of a built-in one of the same name. */
  default boolean replaces(Signature own, Signature builtIn) {
    return own.parameterTypes().equals(builtIn.parameterTypes());
  }

  /** The overloads that a name means where LIKE is to ignore case; null for its usual ones. */
  default @Nullable List<Routine> ignoringCase(String name) {
    return null;
  }

  /**
   * Whether a routine is LIKE or NOT LIKE on text, minding case, with a backslash as its escape.
   */
  default boolean isPlainLike(Routine routine) {
    return false;
  }

  /** How an index can find the matches of a call of a built-in routine, if it can. */
  default List<RangeCall> rangeCalls(Expr call) {
    return List.of();
  }

  /** Whether a built-in routine is a cast whose result compares just as its argument does. */
  default boolean keepsValue(Routine routine) {
    return false;
  }

  /** Whether min and max always give the first of equal values. */
  default boolean extremesKeepFirst() {
    return false;
  }

  /** The methods marked as a {@link org.patois.function.Shortcut} for a built-in routine. */
  default List<Method> shortcuts(Routine routine) {
    return List.of();
  }
}
