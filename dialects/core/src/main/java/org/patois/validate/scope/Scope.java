package org.patois.validate.scope;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.patois.typing.Typed;
import org.patois.validate.Binding;
import org.patois.validate.expression.ExpressionBinder;
import org.patois.validate.query.WithBinder;

/**
 * A link in the chain of what is visible at a place in a statement. A link is a frame of columns, a
 * boundary, or the items of a WITH.
 */
public final class Scope {
  /**
   * Columns, seen from one clause.
   *
   * @param level null for the parameters of a function, which no aggregate can belong to
   * @param seesAliases whether result aliases count where no column has the name
   */
  public record Frame(Source source, @Nullable Level level, Clause clause, boolean seesAliases) {}

  public final Binding binding;
  public final @Nullable Scope parent;
  public final @Nullable Frame frame;
  public final @Nullable Boundary boundary;
  public final @Nullable WithBinder with;

  private Scope(
      Binding binding,
      @Nullable Scope parent,
      @Nullable Frame frame,
      @Nullable Boundary boundary,
      @Nullable WithBinder with) {
    this.binding = binding;
    this.parent = parent;
    this.frame = frame;
    this.boundary = boundary;
    this.with = with;
  }

  public static Scope root(Binding binding) {
    return new Scope(binding, null, null, null, null);
  }

  public Scope over(Source source, @Nullable Level level, Clause clause) {
    return new Scope(
        binding, this, new Frame(source, level, clause, clause != Clause.SELECT), null, null);
  }

  /** A frame for a clause that no SELECT owns. */
  public Scope over(Source source, Clause clause) {
    return over(source, new Level(), clause);
  }

  /** A frame without columns. */
  public Scope over(Clause clause) {
    return over(Source.unit(binding.cluster), clause);
  }

  public Scope behind(Boundary edge) {
    return new Scope(binding, this, null, edge, null);
  }

  public Scope with(WithBinder items) {
    return new Scope(binding, this, null, null, items);
  }

  /** This frame, seen from another clause. */
  public Scope in(Clause clause) {
    return requireNonNull(parent).over(frame().source, frame().level, clause);
  }

  /** This frame, as the expression behind an alias sees it. */
  public Scope withoutAliases() {
    return new Scope(
        binding,
        parent,
        new Frame(frame().source, frame().level, frame().clause, false),
        null,
        null);
  }

  public Frame frame() {
    return requireNonNull(frame);
  }

  public Clause clause() {
    return frame().clause;
  }

  public Level level() {
    return requireNonNull(frame().level);
  }

  public ExpressionBinder expressions() {
    return new ExpressionBinder(this);
  }

  /** Brings a value of an enclosing scope into this one. */
  public Typed bringFrom(Scope owner, Typed value, String name) {
    if (this == owner) {
      return value;
    }
    Typed outside = requireNonNull(parent).bringFrom(owner, value, name);
    return boundary == null ? outside : outside.with(boundary.capture(outside.rex(), name));
  }

  /** The innermost WITH that has an item of this name. */
  public @Nullable WithBinder withItem(String name) {
    for (Scope scope = this; scope != null; scope = scope.parent) {
      if (scope.with != null && scope.with.has(name)) {
        return scope.with;
      }
    }
    return null;
  }
}
