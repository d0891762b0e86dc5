package org.patois.postgresql.typing;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.util.Util;
import org.patois.catalog.UserFunction;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.function.Routine;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;
import org.patois.typing.Call;
import org.patois.typing.Candidate;
import org.patois.typing.Polymorphism;
import org.patois.typing.Typed;

/** PostgreSQL's choice among overloads, as steps that narrow a list until one is left. */
public final class PostgresOverloads {
  private final PostgresTyping typing;
  private final Call call;
  private final List<DataType> given;

  PostgresOverloads(PostgresTyping typing, Call call) {
    this.typing = typing;
    this.call = call;
    this.given = call.arguments().stream().map(argument -> argument.type().base()).toList();
  }

  Candidate choose(List<Routine> overloads) {
    List<Candidate> candidates = Candidate.matching(overloads, call);
    List<Candidate> exact = exact(candidates);
    candidates =
        exact.isEmpty()
            ? Candidate.keep(candidates, candidate -> accepts(candidate, call.arguments()))
            : exact;
    if (candidates.isEmpty()) {
      throw call.operator()
          ? SqlState.UNDEFINED_FUNCTION.error("operator does not exist: %s", operation())
          : SqlState.UNDEFINED_FUNCTION.error(
              "function %s(%s) does not exist", call.name(), StaticTyping.describe(call));
    }
    candidates =
        Candidate.best(
            candidates, candidate -> count(i -> given.get(i).equals(candidate.wanted().get(i))));
    candidates =
        Candidate.best(
            candidates,
            candidate ->
                count(
                    i ->
                        given.get(i).equals(candidate.wanted().get(i))
                            || isPreferredAt(candidate, i)));
    candidates = byCategoryOfUnknowns(candidates);
    candidates = byTypeOfTheOthers(candidates);
    if (candidates.stream().map(Candidate::wanted).distinct().count() > 1) {
      throw ambiguous();
    }
    return amongEquals(candidates);
  }

  private SqlError ambiguous() {
    return call.operator()
        ? SqlState.AMBIGUOUS_FUNCTION.error("operator is not unique: %s", operation())
        : SqlState.AMBIGUOUS_FUNCTION.error(
            "function %s(%s) is not unique", call.name(), StaticTyping.describe(call));
  }

  private String operation() {
    return (given.size() == 1 ? "" : given.get(0) + " ") + call.name() + " " + Util.last(given);
  }

  /** Of overloads that take the same types a built-in wins, and then one that is not variadic. */
  private Candidate amongEquals(List<Candidate> candidates) {
    List<Candidate> nearest =
        Candidate.best(
            candidates, candidate -> candidate.routine().code() == UserFunction.class ? 0 : 1);
    List<Candidate> fixed =
        Candidate.best(nearest, candidate -> candidate.routine().signature().variadic() ? 0 : 1);
    if (fixed.stream()
            .map(candidate -> candidate.routine().signature().parameterTypes())
            .distinct()
            .count()
        > 1) {
      throw ambiguous();
    }
    return fixed.get(0);
  }

  /** An unknown operand of a binary operator is first taken to have the type of the other. */
  private List<Candidate> exact(List<Candidate> candidates) {
    int unknown = given.indexOf(PseudoTypes.UNKNOWN);
    List<DataType> assumed =
        call.operator() && given.size() == 2 && unknown >= 0
            ? Collections.nCopies(2, given.get(1 - unknown))
            : given;
    return Candidate.keep(candidates, candidate -> candidate.wanted().equals(assumed));
  }

  private boolean accepts(Candidate candidate, List<Typed> arguments) {
    for (int i = 0; i < given.size(); i++) {
      if (!typing.isImplicit(arguments.get(i).type(), candidate.wanted().get(i))) {
        return false;
      }
    }
    return Polymorphism.of(candidate.wanted(), arguments, typing) != null;
  }

  private boolean isPreferredAt(Candidate candidate, int position) {
    DataType wanted = candidate.wanted().get(position);
    return wanted.isPreferred() && wanted.category() == given.get(position).category();
  }

  /** Unknown literals look like strings; failing that, the candidates must agree on a category. */
  private List<Candidate> byCategoryOfUnknowns(List<Candidate> candidates) {
    List<Candidate> narrowed = candidates;
    for (int i = 0; i < given.size() && candidates.size() > 1; i++) {
      if (given.get(i) != PseudoTypes.UNKNOWN) {
        continue;
      }
      int position = i;
      List<DataType> wanted =
          candidates.stream().map(candidate -> candidate.wanted().get(position)).toList();
      Set<Category> categories =
          wanted.stream().map(DataType::category).collect(Collectors.toSet());
      if (categories.size() > 1 && !categories.contains(Category.STRING)) {
        return candidates;
      }
      Category category = categories.size() > 1 ? Category.STRING : wanted.get(0).category();
      boolean preferred =
          wanted.stream().anyMatch(type -> type.category() == category && type.isPreferred());
      narrowed =
          Candidate.keep(
              narrowed,
              candidate ->
                  candidate.wanted().get(position).category() == category
                      && (!preferred || candidate.wanted().get(position).isPreferred()));
    }
    return narrowed.isEmpty() ? candidates : narrowed;
  }

  /** If the known arguments have one type, the unknown ones are tried as that type. */
  private List<Candidate> byTypeOfTheOthers(List<Candidate> candidates) {
    List<Typed> known =
        call.arguments().stream().filter(argument -> !argument.isUntyped()).toList();
    if (candidates.size() == 1
        || known.size() == given.size()
        || known.stream().map(argument -> argument.type().base()).distinct().count() != 1) {
      return candidates;
    }
    List<Candidate> narrowed =
        Candidate.keep(
            candidates,
            candidate -> accepts(candidate, Collections.nCopies(given.size(), known.get(0))));
    return narrowed.size() == 1 ? narrowed : candidates;
  }

  private int count(IntPredicate position) {
    return (int) IntStream.range(0, given.size()).filter(position).count();
  }
}
