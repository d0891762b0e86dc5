package org.patois.typing;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.patois.function.Routine;
import org.patois.function.Signature;
import org.patois.type.DataType;

/**
 * An overload laid against the arguments of a call.
 *
 * @param wanted the type of parameter that each argument meets
 * @param positions the index of that parameter
 */
public record Candidate(Routine routine, List<DataType> wanted, List<Integer> positions) {
  /** The overloads that can take a call's number and names of arguments. */
  public static List<Candidate> matching(List<Routine> routines, Call call) {
    List<Candidate> candidates = new ArrayList<>();
    for (Routine routine : routines) {
      Candidate candidate = match(routine, call);
      if (candidate != null) {
        candidates.add(candidate);
      }
    }
    return candidates;
  }

  private static @Nullable Candidate match(Routine routine, Call call) {
    Signature signature = routine.signature();
    int count = call.arguments().size();
    int declared = signature.parameters().size();
    boolean spread = call.spread() && signature.variadic();
    if (spread ? count != declared : count > declared && !signature.variadic()) {
      return null;
    }
    List<Integer> positions = new ArrayList<>();
    List<DataType> wanted = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int named = i - (count - call.names().size());
      int position =
          named < 0
              ? i
              : Iterables.indexOf(
                  signature.parameters(),
                  parameter -> call.names().get(named).equals(parameter.name()));
      // Only VARIADIC lets a call with names give the variadic parameter.
      boolean repeats = signature.variadic() && !spread && position >= declared - 1;
      if (position < 0 || (named >= 0 && (repeats || positions.contains(position)))) {
        return null;
      }
      positions.add(position);
      DataType type = signature.parameterType(position);
      wanted.add(spread && i == count - 1 ? Polymorphism.arrayOf(type) : type);
    }
    for (int i = 0; i < declared; i++) {
      if (!positions.contains(i) && signature.parameters().get(i).defaultText() == null) {
        return null;
      }
    }
    return new Candidate(routine, wanted, positions);
  }

  /** Puts converted arguments in the order of the parameters, with defaults for those left out. */
  public List<Typed> arrange(List<Typed> arguments, IntFunction<Typed> fallback) {
    List<Typed> arranged = new ArrayList<>();
    for (int i = 0; i < Math.max(arguments.size(), routine.signature().parameters().size()); i++) {
      int at = i < positions.size() && positions.get(i) == i ? i : positions.indexOf(i);
      arranged.add(at < 0 ? fallback.apply(i) : arguments.get(at));
    }
    return arranged;
  }

  public static List<Candidate> keep(List<Candidate> candidates, Predicate<Candidate> test) {
    List<Candidate> kept = new ArrayList<>(candidates);
    kept.removeIf(test.negate());
    return kept;
  }

  /** The candidates with the highest score. */
  public static List<Candidate> best(List<Candidate> candidates, ToIntFunction<Candidate> score) {
    if (candidates.size() <= 1) {
      return candidates;
    }
    int highest = candidates.stream().mapToInt(score).max().orElseThrow();
    return keep(candidates, candidate -> score.applyAsInt(candidate) == highest);
  }
}
