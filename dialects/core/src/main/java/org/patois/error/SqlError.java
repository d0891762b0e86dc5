package org.patois.error;

import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** The one exception of the engine: an SQLSTATE, a message, and a place in the statement. */
@API(status = API.Status.STABLE)
public final class SqlError extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String state;
  private int line;
  private int column;
  private @Nullable String literal;
  private @Nullable Problem problem;

  /** Creates an error. {@link SqlState#error} also formats its message. */
  public SqlError(SqlState state, String message) {
    this(state.code(), message);
  }

  /** For a state that another system reported. */
  public SqlError(String state, String message) {
    // Errors are values here (IFERROR, constant folding), so they must be cheap: no stack trace.
    super(message, null, true, false);
    this.state = state;
  }

  /** An error for SQL that the engine accepts and Patois does not. */
  public static SqlError unsupported(String what) {
    return SqlState.FEATURE_NOT_SUPPORTED.error("%s is not supported", what);
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }

  /** The five characters of the SQLSTATE. */
  public String state() {
    return state;
  }

  /** Whether this error has a state. */
  public boolean is(SqlState other) {
    return state.equals(other.code());
  }

  /** The kind of error, where its state is shared with others that a driver tells apart. */
  public @Nullable Problem problem() {
    return problem;
  }

  SqlError of(@Nullable Problem kind) {
    problem = kind;
    return this;
  }

  /** Records the place, counted from 1, unless a more exact one is already known. */
  public SqlError at(int line, int column) {
    if (this.line == 0) {
      this.line = line;
      this.column = column;
    }
    return this;
  }

  /** Names the string constant at fault, for the validator to find its place. */
  public SqlError inLiteral(String text) {
    literal = text;
    return this;
  }

  /** The string constant at fault, if one is known. */
  public @Nullable String literal() {
    return literal;
  }

  /** The line in the statement, or 0 where the error has no place. */
  public int line() {
    return line;
  }

  /** The column in the {@link #line}, counted from 1. */
  public int column() {
    return column;
  }

  /** This error, for one whose place is in other text than the statement that is running. */
  public SqlError withoutPlace() {
    return new SqlError(state, getMessage()).of(problem);
  }

  /** Throws this unless it is due to some value, and so may be passed over or tried another way. */
  @API(status = API.Status.INTERNAL)
  public void rethrowIfFinal() {
    if (is(SqlState.QUERY_CANCELED)
        || is(SqlState.LOCK_NOT_AVAILABLE)
        || is(SqlState.SERIALIZATION_FAILURE)
        || is(SqlState.DEADLOCK_DETECTED)) {
      throw this;
    }
  }
}
