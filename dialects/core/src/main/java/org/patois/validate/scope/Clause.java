package org.patois.validate.scope;

/** The places in which an expression can stand, and what each allows. */
public enum Clause {
  SELECT("SELECT", true, true, true),
  ORDER_BY("ORDER BY", true, true, true),
  HAVING("HAVING", true, false, false),
  WINDOW("window definitions", true, false, true),
  GROUP_BY("GROUP BY", false, false, true),
  WHERE("WHERE", false, false, false),
  JOIN("JOIN conditions", false, false, false),
  FROM("FROM clause of their own query level", false, false, false),
  FROM_FUNCTION("functions in FROM", false, false, true),
  FRAME("window frame offsets", false, false, false),
  LIMIT("LIMIT", false, false, false),
  OFFSET("OFFSET", false, false, false),
  VALUES("VALUES", false, false, false),
  SINGLE_ROW("VALUES", false, false, true),
  UPDATE("UPDATE", false, false, false),
  RETURNING("RETURNING", false, false, false),
  EXECUTE("EXECUTE parameters", false, false, false),
  DEFAULT("DEFAULT expressions", false, false, false),
  CHECK("CHECK constraints", false, false, false),
  COMPUTED("computed columns", false, false, false),
  INDEX("index expressions", false, false, false),
  EXPRESSION("an expression outside a query", false, false, false);

  public final String description;
  public final boolean allowsAggregates;
  public final boolean allowsWindows;
  public final boolean allowsSets;

  Clause(String description, boolean allowsAggregates, boolean allowsWindows, boolean allowsSets) {
    this.description = description;
    this.allowsAggregates = allowsAggregates;
    this.allowsWindows = allowsWindows;
    this.allowsSets = allowsSets;
  }

  /** Whether the expression stands alone, with no statement around it that a query could join. */
  public boolean isStandalone() {
    return compareTo(EXECUTE) >= 0;
  }
}
