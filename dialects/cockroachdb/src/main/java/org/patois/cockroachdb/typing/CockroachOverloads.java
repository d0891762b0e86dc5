package org.patois.cockroachdb.typing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.CastContext;
import org.patois.function.Routine;
import org.patois.plan.Exprs;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;
import org.patois.typing.Call;
import org.patois.typing.Candidate;
import org.patois.typing.Polymorphism;
import org.patois.typing.Typed;

/** CockroachDB's choice among overloads, as steps that narrow a list until one is left. */
final class CockroachOverloads {
  private static final Set<String> PREDICATES =
      Set.of(
          "=", "<>", "<", "<=", ">", ">=", "~~", "!~~", "~~*", "!~~*", "~", "!~", "~*", "!~*", "@>",
          "<@", "&&", "?", "?|", "?&");
  private static final Map<String, String> SPELLINGS =
      Map.of("~~", "LIKE", "!~~", "NOT LIKE", "~~*", "ILIKE", "!~~*", "NOT ILIKE", "<>", "!=");

  /** The engine declares these for each plain type, and so not for tuples or collated strings. */
  private static final Set<String> OF_PLAIN_ELEMENTS =
      Set.of(
          "||",
          "array_append",
          "array_cat",
          "array_position",
          "array_positions",
          "array_prepend",
          "array_remove",
          "array_replace");

  private final CockroachTyping typing;
  private final Call call;
  private final List<Typed> arguments;
  private final List<Typed> constants;

  CockroachOverloads(CockroachTyping typing, Call call) {
    this.typing = typing;
    this.call = call;
    this.arguments = call.arguments();
    this.constants = arguments.stream().filter(CockroachConstants::isConstant).toList();
  }

  Candidate choose(List<Routine> overloads) {
    if (overloads.isEmpty() && !call.operator()) {
      throw SqlState.UNDEFINED_FUNCTION.error("unknown function: %s()", call.name());
    }
    DataType desired = call.desired();
    List<Candidate> candidates =
        prefer(
            fitting(overloads),
            candidate -> desired != null && candidate.routine().signature().result().is(desired));
    DataType shared = sharedType();
    candidates =
        settleOn(
            candidates,
            candidate ->
                shared != null
                    && allWant(
                        candidate, CockroachConstants::isConstant, argument -> shared.name()));
    candidates =
        settleOn(
            candidates,
            candidate ->
                allWant(
                    candidate,
                    CockroachConstants::isConstant,
                    argument -> CockroachConstants.availableTypes(argument).get(0)));
    candidates = Candidate.keep(candidates, this::readsConstants);
    if (candidates.isEmpty()) {
      throw noOverload();
    }
    String common = constants.isEmpty() ? null : CockroachConstants.commonType(constants);
    candidates =
        prefer(
            candidates,
            candidate ->
                common != null
                    && allWant(candidate, CockroachConstants::isConstant, argument -> common));
    candidates = Candidate.best(candidates, this::naturalness);
    // What is left to type are parameters and NULLs, which follow the other arguments.
    String followed =
        shared != null ? shared.name() : common != null ? common : hasParameter() ? "text" : "";
    candidates =
        prefer(
            candidates,
            candidate -> allWant(candidate, CockroachTyping::isOpen, argument -> followed));
    candidates =
        prefer(
            candidates,
            candidate -> candidate.wanted().stream().noneMatch(Polymorphism::isPlaceholder));
    if (candidates.stream().map(Candidate::wanted).distinct().count() > 1
        && !isNullAnyway(candidates)) {
      throw SqlState.AMBIGUOUS_FUNCTION.error(
          call.operator() ? "ambiguous binary operator: <%2$s>" : "ambiguous call: %s(%s)",
          call.name(),
          types(call.operator() ? "> " + call.name() + " <" : ", "));
    }
    return candidates.get(0);
  }

  private List<Candidate> fitting(List<Routine> overloads) {
    return Candidate.keep(Candidate.matching(overloads, call), this::accepts);
  }

  /** The type that all the overloads that still fit want at a position, if they agree. */
  @Nullable DataType agreedType(List<Routine> overloads, int position) {
    List<DataType> types =
        fitting(overloads).stream()
            .map(candidate -> wanted(candidate, position))
            .distinct()
            .toList();
    DataType type = types.size() == 1 ? types.get(0) : PseudoTypes.ANY;
    return type == PseudoTypes.ANY
            || (type.isArray() ? type.element() : type) == PseudoTypes.UNKNOWN
        ? null
        : type;
  }

  private DataType wanted(Candidate candidate, int position) {
    DataType declared = candidate.wanted().get(position);
    return Polymorphism.isPlaceholder(declared)
        ? requireNonNull(polymorphism(candidate)).apply(declared)
        : declared;
  }

  private boolean hasParameter() {
    return arguments.stream()
        .anyMatch(argument -> argument.isUntyped() && !Exprs.isConstant(argument.rex()));
  }

  /** With a NULL argument, overloads that ignore NULLs all give the same. */
  private boolean isNullAnyway(List<Candidate> candidates) {
    return arguments.stream()
            .anyMatch(argument -> argument.isUntyped() && Exprs.isNull(argument.rex()))
        && candidates.stream().allMatch(candidate -> candidate.routine().strict());
  }

  private String types(String separator) {
    return arguments.stream()
        .map(argument -> typing.nameOf(typing.settle(argument).type()))
        .collect(Collectors.joining(separator));
  }

  private SqlError noOverload() {
    if (!call.operator()) {
      return SqlState.UNDEFINED_FUNCTION.error(
          "unknown signature: %s(%s)", call.name(), types(", "));
    } else if (arguments.size() == 1) {
      return SqlState.INVALID_PARAMETER_VALUE.error(
          "unsupported unary operator: %s <%s>", call.name(), types(""));
    }
    return SqlState.INVALID_PARAMETER_VALUE.error(
        "unsupported %s operator: <%s>",
        PREDICATES.contains(call.name()) ? "comparison" : "binary",
        types("> " + SPELLINGS.getOrDefault(call.name(), call.name()) + " <"));
  }

  /** Constants tell a polymorphic type only where no typed argument does. */
  @Nullable Polymorphism polymorphism(Candidate candidate) {
    Polymorphism fromTyped = Polymorphism.of(candidate.wanted(), arguments, typing);
    boolean told =
        IntStream.range(0, arguments.size())
            .anyMatch(
                i ->
                    !arguments.get(i).isUntyped()
                        && Polymorphism.isPlaceholder(candidate.wanted().get(i)));
    if (fromTyped == null || (told && fromTyped.element() != PseudoTypes.UNKNOWN)) {
      return fromTyped;
    }
    List<Typed> natural = new ArrayList<>();
    for (Typed argument : arguments) {
      // A string where an array is wanted is an array's text, and says nothing of the elements.
      boolean arrayText =
          argument.type() == PseudoTypes.UNKNOWN
              && candidate.wanted().get(natural.size()) == PseudoTypes.ANY_ARRAY
              && OF_PLAIN_ELEMENTS.contains(call.name())
              && !call.operator();
      natural.add(arrayText || Exprs.isNull(argument.rex()) ? argument : typing.natural(argument));
    }
    Polymorphism fromAll = Polymorphism.of(candidate.wanted(), natural, typing);
    return fromAll == null || fromAll.element() != null
        ? fromAll
        : new Polymorphism(PseudoTypes.UNKNOWN, fromAll.compatible());
  }

  private boolean accepts(Candidate candidate) {
    Polymorphism types =
        candidate.wanted().stream().anyMatch(Polymorphism::isPlaceholder)
            ? polymorphism(candidate)
            : new Polymorphism(null, typing.text());
    if (types == null) {
      return false;
    }
    DataType element = types.element();
    if (element != null
        && OF_PLAIN_ELEMENTS.contains(call.name())
        && (element.isRow() || element.isArray() || CollatedString.collationOf(element) != null)) {
      return false;
    }
    for (int i = 0; i < arguments.size(); i++) {
      Typed argument = arguments.get(i);
      DataType wanted = types.apply(candidate.wanted().get(i));
      boolean fits =
          argument.isUntyped()
              ? CockroachConstants.canBecome(argument, wanted)
                  && !(isArrayOfNulls(wanted) && CockroachConstants.isConstant(argument))
              : argument.type().is(wanted) || (isArrayOfNulls(argument.type()) && wanted.isArray());
      if (!fits && wanted != PseudoTypes.ANY) {
        return false;
      }
    }
    return true;
  }

  /** Any string may become a date or a number, but only some read as one. */
  private boolean readsConstants(Candidate candidate) {
    try {
      for (int i = 0; i < arguments.size(); i++) {
        if (Exprs.valueOf(arguments.get(i).rex()) instanceof String
            && arguments.get(i).isUntyped()
            && typing.coerce(arguments.get(i), wanted(candidate, i), CastContext.IMPLICIT)
                == null) {
          return false;
        }
      }
      return true;
    } catch (SqlError e) {
      return false;
    }
  }

  private static boolean isArrayOfNulls(DataType type) {
    return type.isArray() && type.element() == PseudoTypes.UNKNOWN;
  }

  /** The type of all the typed arguments, if they have one. */
  private @Nullable DataType sharedType() {
    List<DataType> types =
        arguments.stream()
            .filter(argument -> !argument.isUntyped())
            .map(argument -> argument.type().base())
            .distinct()
            .toList();
    return types.size() == 1 ? types.get(0) : null;
  }

  private boolean allWant(
      Candidate candidate, Predicate<Typed> which, Function<Typed, String> type) {
    return IntStream.range(0, arguments.size())
        .allMatch(
            i ->
                !which.test(arguments.get(i))
                    || wanted(candidate, i).name().equals(type.apply(arguments.get(i))));
  }

  /** Higher where the constants become types that come earlier in their lists. */
  private int naturalness(Candidate candidate) {
    return -IntStream.range(0, arguments.size())
        .map(
            i ->
                Math.max(
                    0,
                    CockroachConstants.availableTypes(arguments.get(i))
                        .indexOf(candidate.wanted().get(i).name())))
        .sum();
  }

  private static List<Candidate> prefer(List<Candidate> candidates, Predicate<Candidate> test) {
    return candidates.size() < 2
        ? candidates
        : Candidate.best(candidates, candidate -> test.test(candidate) ? 1 : 0);
  }

  /** A preference that counts only if it leaves exactly one overload. */
  private static List<Candidate> settleOn(List<Candidate> candidates, Predicate<Candidate> test) {
    List<Candidate> preferred = prefer(candidates, test);
    return preferred.size() == 1 ? preferred : candidates;
  }
}
