package org.patois.typing;

/** How a result column of a SELECT reaches whatever reads it. */
public enum ResultUse {
  /** As a value that is sent, stored or sorted first. */
  COPIED,

  /** A bare column of a sub-query in FROM, so simple that its reader could name the column. */
  INLINED,

  /** Straight from the select list into the expression around the sub-query. */
  OPERAND
}
