package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** The body of ALTER TABLE. */
public record Alteration(SqlIdentifier table, boolean ifExists, List<Action> actions)
    implements Command.Body {
  /** One change. */
  public sealed interface Action {}

  /** ADD of a column with its constraints, or of a constraint. */
  public record Add(Definition.Table parts, boolean ifNotExists) implements Action {}

  /** DROP COLUMN. */
  public record DropColumn(String column, boolean ifExists, boolean cascade) implements Action {}

  /** DROP CONSTRAINT. */
  public record DropConstraint(String name, boolean ifExists, boolean cascade) implements Action {}

  /** RENAME TO. */
  public record RenameTable(String name) implements Action {}

  /** RENAME COLUMN. */
  public record RenameColumn(String column, String name) implements Action {}

  /** SET DEFAULT, or without a value DROP DEFAULT. */
  public record SetDefault(String column, @Nullable SqlNode value) implements Action {}

  /** SET NOT NULL or DROP NOT NULL. */
  public record SetRequired(String column, boolean required) implements Action {}

  /** SET DATA TYPE. */
  public record SetType(
      String column, TypeName type, @Nullable String collation, @Nullable SqlNode using)
      implements Action {}
}
