package org.patois.validate.scope;

import org.patois.typing.Typing;
import org.patois.validate.Binding;

/** The base of what validates one kind of syntax at one place in a statement. */
public abstract class ScopedBinder {
  protected final Scope scope;
  protected final Binding binding;
  protected final Typing typing;

  protected ScopedBinder(Scope scope) {
    this.scope = scope;
    this.binding = scope.binding;
    this.typing = binding.typing;
  }
}
