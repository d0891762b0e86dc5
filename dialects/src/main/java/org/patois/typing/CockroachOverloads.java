package org.patois.typing;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.Routine;
import org.patois.plan.Expr;
import org.patois.plan.Operation;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;

/** CockroachDB's choice among overloads, as steps that narrow a list until one is left. */
final class CockroachOverloads {
  private static final Set<String> PREDICATES =
      Set.of(
          "=", "<>", "<", "<=", ">", ">=", "~~", "!~~", "~~*", "!~~*", "~", "!~", "~*", "!~*", "@>",
          "<@", "&&", "?", "?|", "?&");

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
    List<Candidate> candidates =
        PostgresOverloads.keep(Candidate.matching(overloads, call), this::accepts);
    if (candidates.isEmpty()) {
      throw noOverload();
    }
    DataType desired = call.desired();
    candidates =
        prefer(
            candidates,
            candidate -> desired != null && candidate.routine().signature().result().is(desired));
    DataType shared = sharedType();
    candidates =
        prefer(
            candidates,
            candidate ->
                shared != null && allWant(candidate, Typed::isUntyped, argument -> shared.name()));
    candidates =
        prefer(
            candidates,
            candidate ->
                allWant(
                    candidate,
                    CockroachConstants::isConstant,
                    argument -> CockroachConstants.availableTypes(argument).get(0)));
    String common = constants.isEmpty() ? null : CockroachConstants.commonType(constants);
    candidates =
        prefer(
            candidates,
            candidate ->
                common != null && allWant(candidate, Typed::isUntyped, argument -> common));
    candidates = PostgresOverloads.best(candidates, this::naturalness);
    candidates =
        prefer(
            candidates,
            candidate -> candidate.wanted().stream().noneMatch(Polymorphism::isPlaceholder));
    if (candidates.stream().map(Candidate::wanted).distinct().count() > 1
        && !isNullAnyway(candidates)) {
      throw SqlState.AMBIGUOUS_FUNCTION.error("ambiguous call: %s(%s)", call.name(), types(", "));
    }
    return candidates.get(0);
  }

  /** With a NULL argument, overloads that ignore NULLs all give the same. */
  private boolean isNullAnyway(List<Candidate> candidates) {
    return arguments.stream()
            .anyMatch(
                argument ->
                    argument.isUntyped()
                        && !CockroachConstants.isConstant(argument)
                        && !(Expr.operationOf(argument.rex()) instanceof Operation.Parameter))
        && candidates.stream().allMatch(candidate -> candidate.routine().strict());
  }

  private String types(String separator) {
    return arguments.stream()
        .map(argument -> typing.settle(argument).type().base().displayName())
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
        types("> " + call.name() + " <"));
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
    Polymorphism fromAll =
        Polymorphism.of(
            candidate.wanted(), arguments.stream().map(typing::settle).toList(), typing);
    return fromAll == null || fromAll.element() != null
        ? fromAll
        : new Polymorphism(PseudoTypes.UNKNOWN, fromAll.compatible());
  }

  private boolean accepts(Candidate candidate) {
    Polymorphism types = polymorphism(candidate);
    for (int i = 0; types != null && i < arguments.size(); i++) {
      Typed argument = arguments.get(i);
      DataType wanted = types.apply(candidate.wanted().get(i));
      boolean fits =
          argument.isUntyped()
              ? CockroachConstants.canBecome(argument, wanted)
              : argument.type().is(wanted) || isArrayOfNulls(argument.type()) && wanted.isArray();
      if (!fits && wanted != PseudoTypes.ANY) {
        return false;
      }
    }
    return types != null;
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
                    || candidate.wanted().get(i).name().equals(type.apply(arguments.get(i))));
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
    return PostgresOverloads.best(candidates, candidate -> test.test(candidate) ? 1 : 0);
  }
}
