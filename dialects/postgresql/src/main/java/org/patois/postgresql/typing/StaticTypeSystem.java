package org.patois.postgresql.typing;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.patois.function.CastContext;
import org.patois.function.Library;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.intrinsic.CoreLibrary;
import org.patois.intrinsic.HypotheticalSets;
import org.patois.intrinsic.OffsetFunctions;
import org.patois.intrinsic.SessionFunctions;
import org.patois.intrinsic.SettingFunctions;
import org.patois.intrinsic.TextTests;
import org.patois.plan.Expr;
import org.patois.plan.Operation;
import org.patois.plan.RangeCall;
import org.patois.postgresql.array.ArrayAccess;
import org.patois.postgresql.datetime.MixedRanges;
import org.patois.postgresql.pattern.PatternPrefixes;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.typing.TypeSystem;

/** What the type systems of PostgreSQL and CockroachDB share. */
public abstract class StaticTypeSystem implements TypeSystem {
  private static final Set<String> PREFIX_TESTS = Set.of("$starts_with", "starts_with", "^@");
  private static final Set<List<String>> LOSSLESS_CASTS =
      Set.of(
          List.of("int2", "int4"),
          List.of("int2", "int8"),
          List.of("int4", "int8"),
          List.of("varchar", "text"));

  /** The form of each LIKE that ignores case. */
  private static final Map<String, String> ILIKE =
      Map.of(
          "~~", "~~*",
          "!~~", "!~~*",
          "like_escape", "ilike_escape",
          "not_like_escape", "not_ilike_escape");

  /** The name of the type that the keyword INTEGER means. */
  protected abstract String integerName();

  protected static Stream<String> languageTags() {
    return Arrays.stream(Locale.getAvailableLocales()).map(Locale::toLanguageTag).sorted();
  }

  @Override
  public BasicTypes basicTypes() {
    Library library = library();
    return new BasicTypes(
        library.type("bool"),
        library.type("text"),
        library.type(integerName()),
        library.type("int8"),
        library.type("float8"));
  }

  @Override
  public void declareOverBasicTypes(Library.Builder builder) {
    builder
        .settings(CoreLibrary.STANDARD_STRINGS)
        .declare(
            ArrayAccess.class,
            TextTests.class,
            OffsetFunctions.class,
            HypotheticalSets.class,
            SessionFunctions.class,
            SettingFunctions.class);
  }

  /** Binary strings have no case, and keep their own LIKE. */
  @Override
  public @Nullable List<Routine> ignoringCase(String name) {
    List<Routine> folding = library().routines(ILIKE.getOrDefault(name, ""));
    return folding.isEmpty()
        ? null
        : Stream.concat(
                folding.stream(),
                library().routines(name).stream()
                    .filter(own -> own.signature().parameterType(0).category() != Category.STRING))
            .toList();
  }

  @Override
  public boolean isPlainLike(Routine routine) {
    if (!routine.builtIn() || !(routine.name().equals("~~") || routine.name().equals("!~~"))) {
      return false;
    }
    DataType text = library().type("text");
    return routine.signature().parameterTypes().equals(List.of(text, text));
  }

  @Override
  public List<RangeCall> rangeCalls(Expr call) {
    Routine routine = ((Operation.Invoke) call.operation()).routine();
    boolean like = routine.name().equals("~~") && isPlainLike(routine);
    return like || PREFIX_TESTS.contains(routine.name())
        ? List.of(PatternPrefixes.of(call, like))
        : MixedRanges.of(call);
  }

  @Override
  public boolean keepsValue(Routine routine) {
    Signature signature = routine.signature();
    return signature.parameters().size() == 1
        && LOSSLESS_CASTS.contains(
            List.of(signature.parameterType(0).name(), signature.result().name()))
        && routine.equals(
            library().cast(signature.parameterType(0), signature.result(), CastContext.EXPLICIT));
  }
}
