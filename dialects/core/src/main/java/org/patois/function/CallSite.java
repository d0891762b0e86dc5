package org.patois.function;

import java.util.List;
import java.util.function.Function;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.patois.type.Collation;
import org.patois.type.DataType;
import org.patois.type.Ordering;

/** What is known about one call in a statement, for functions that need more than the values. */
@API(status = API.Status.STABLE)
public final class CallSite {
  private final String name;
  private final List<DataType> argumentTypes;
  private final DataType resultType;
  private final Collation collation;

  private @Nullable Ordering ordering;
  private @Nullable Object target;

  /** Threads may race to replace this; each sees a whole, immutable entry. */
  private transient @Nullable Prepared last;

  private record Prepared(Object source, Object value) {}

  /** Describes a call. Patois does this; a function only receives one. */
  public CallSite(
      String name, List<DataType> argumentTypes, DataType resultType, Collation collation) {
    this.name = name;
    this.argumentTypes = List.copyOf(argumentTypes);
    this.resultType = resultType;
    this.collation = collation;
  }

  /** Describes a call of a routine. */
  @API(status = API.Status.INTERNAL)
  public static CallSite of(
      Routine routine, List<DataType> argumentTypes, DataType resultType, Collation collation) {
    CallSite site = new CallSite(routine.name(), argumentTypes, resultType, collation);
    site.target = routine.target();
    return site;
  }

  /** The {@link Routine#target} of what is called. */
  @API(status = API.Status.INTERNAL)
  public @Nullable Object target() {
    return target;
  }

  /** This call, under a profile that orders the values of its result type in its own way. */
  public CallSite orderedBy(Ordering own) {
    CallSite site = new CallSite(name, argumentTypes, resultType, collation);
    site.ordering = own;
    site.target = target;
    return site;
  }

  /** The order of the result type's values. */
  public Ordering resultOrdering() {
    return ordering != null ? ordering : resultType.ordering(collation);
  }

  /** The name in the signature that was chosen. */
  public String name() {
    return name;
  }

  /** The actual type of each argument, variadic ones counted one by one. */
  public List<DataType> argumentTypes() {
    return argumentTypes;
  }

  /** The type of the argument at an index from 0. */
  public DataType argumentType(int index) {
    return argumentTypes.get(index);
  }

  /** The actual result type; for a {@code record} function, with the fields that FROM gave it. */
  public DataType resultType() {
    return resultType;
  }

  /** The collation derived from the arguments. */
  public Collation collation() {
    return collation;
  }

  /**
   * Compiles a pattern or format, or returns the last result if the source is equal, so that a
   * constant is prepared once. The result must be safe to share between threads.
   */
  @SuppressWarnings("unchecked")
  public <S, T> T prepare(S source, Function<S, T> compiler) {
    Prepared known = last;
    if (known == null || !known.source.equals(source)) {
      known = new Prepared(source, compiler.apply(source));
      last = known;
    }
    return (T) known.value;
  }
}
