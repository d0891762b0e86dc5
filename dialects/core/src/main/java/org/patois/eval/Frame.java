package org.patois.eval;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.patois.session.Session;

/** The state of one run of a plan or expression. One thread uses it at a time. */
public class Frame {
  private static final Object[] NOTHING = {};

  /** What the innermost LET, and the innermost loop over an array, have bound. */
  private @Nullable Object subject;

  private @Nullable Object element;

  private final Session session;
  private @Nullable Object[] parameters;
  private @Nullable Object[] cells = NOTHING;

  public Frame(Session session, @Nullable Object[] parameters) {
    this.session = session;
    this.parameters = parameters;
  }

  public Frame(Session session) {
    this(session, NOTHING);
  }

  public final Session session() {
    return session;
  }

  public final @Nullable Object parameter(int index) {
    return parameters[index];
  }

  /** A frame with the same values, for another thread. */
  public final Frame copy() {
    Frame copy = new Frame(session, parameters);
    copy.cells = cells.clone();
    return copy;
  }

  /** Starts over with other parameters, for the next run of a batch. */
  public final void restart(@Nullable Object[] others) {
    parameters = others;
    cells = NOTHING;
  }

  /** The value of a cell that {@link Cells} gave out; null until it is set. */
  public final @Nullable Object get(int cell) {
    return cell < cells.length ? cells[cell] : null;
  }

  public final void set(int cell, @Nullable Object value) {
    if (cell >= cells.length) {
      cells = Arrays.copyOf(cells, 2 * cell + 2);
    }
    cells[cell] = value;
  }

  /** Evaluates a body in which SUBJECT stands for a value. */
  final @Nullable Object withSubject(
      @Nullable Object value, Evaluator body, @Nullable Object[] row) {
    Object outer = subject;
    subject = value;
    try {
      return body.evaluate(row, this);
    } finally {
      subject = outer;
    }
  }

  /** Evaluates a body in which ELEMENT stands for a value. */
  final @Nullable Object withElement(
      @Nullable Object value, Evaluator body, @Nullable Object[] row) {
    Object outer = element;
    element = value;
    try {
      return body.evaluate(row, this);
    } finally {
      element = outer;
    }
  }

  @Nullable Object element() {
    return element;
  }

  @Nullable Object subject() {
    return subject;
  }
}
