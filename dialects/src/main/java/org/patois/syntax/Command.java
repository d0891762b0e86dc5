package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** A statement that defines objects or steers the session. */
public final class Command extends Phrase {
  /** What the statement says. */
  public interface Body {}

  /** The steps of a transaction. */
  public enum Step {
    BEGIN,
    /** A transaction that reads one snapshot throughout. */
    BEGIN_SERIALIZABLE,
    /** A transaction that waits for the right to write before it reads. */
    BEGIN_WRITING,
    COMMIT,
    ROLLBACK,
    SAVEPOINT,
    RELEASE,
    ROLLBACK_TO
  }

  /** Transaction control. */
  public record Transaction(Step step, String savepoint, boolean readOnly) implements Body {}

  /** SET, RESET (no value) or a PRAGMA with a value. */
  public record SetSetting(String name, @Nullable String value, boolean local) implements Body {}

  /** SHOW, or a PRAGMA without a value. */
  public record Show(String name) implements Body {}

  /** SET CONSTRAINTS; no names means all. */
  public record SetConstraints(List<SqlIdentifier> names, boolean deferred) implements Body {}

  /** EXPLAIN, optionally with the generated Java. */
  public record Explain(SqlNode statement, boolean code) implements Body {}

  /** PREPARE. */
  public record Prepare(String name, List<TypeName> types, SqlNode statement, int parameterCount)
      implements Body {}

  /** EXECUTE. */
  public record Execute(String name, List<SqlNode> arguments) implements Body {}

  /** DEALLOCATE; no name means all. */
  public record Deallocate(@Nullable String name) implements Body {}

  /** TRUNCATE. */
  public record Truncate(List<SqlIdentifier> tables, boolean restartIdentity, boolean cascade)
      implements Body {}

  /** ALTER SEQUENCE ... RESTART; no value means its first. */
  public record Restart(SqlIdentifier sequence, @Nullable Long value) implements Body {}

  /** ANALYZE or VACUUM, which have nothing to do but check their tables. */
  public record Maintain(List<SqlIdentifier> tables) implements Body {}

  public final Body body;

  public Command(Body body, Span span) {
    super(Form.COMMAND, "", List.of(), span);
    this.body = body;
  }
}
