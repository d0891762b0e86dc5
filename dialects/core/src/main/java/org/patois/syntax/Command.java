package org.patois.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;
import org.patois.concurrency.LockWait;
import org.patois.concurrency.TableLock;
import org.patois.concurrency.TransactionMode;
import org.patois.error.SqlError;

/** A statement that defines objects or steers the session. */
public final class Command extends Phrase {
  /** What the statement says. */
  public interface Body {}

  /** The steps of a transaction. */
  public enum Step {
    BEGIN,

    /** A transaction that waits for the right to write before it reads. */
    BEGIN_WRITING,
    /** SET TRANSACTION. */
    SET_MODE,
    /** SET SESSION CHARACTERISTICS. */
    SET_DEFAULT_MODE,
    COMMIT,
    ROLLBACK,
    SAVEPOINT,
    RELEASE,
    ROLLBACK_TO
  }

  /** Transaction control. */
  public record Transaction(Step step, String savepoint, TransactionMode mode) implements Body {
    public static Transaction of(Step step, String savepoint) {
      return new Transaction(step, savepoint, TransactionMode.UNCHANGED);
    }
  }

  /** LOCK TABLE. */
  public record Lock(List<SqlIdentifier> tables, TableLock mode, LockWait waiting)
      implements Body {}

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

  public Command(Body body, Span span) {
    super(span, body);
  }

  public Body body() {
    return part(0);
  }

  @Override
  public SqlKind getKind() {
    return body() instanceof Definition || body() instanceof Alteration
        ? SqlKind.OTHER_DDL
        : SqlKind.OTHER;
  }

  /**
   * A body leaves out the options that change no answer, so it cannot give the statement back. This
   * keeps the text around the operands, and writes those that a host has changed from the tree.
   */
  @Override
  public void write(Printer out) {
    String text = span().text();
    List<SqlNode> written = ((Command) span().notation().statement(text)).getOperandList();
    List<SqlNode> operands = getOperandList();
    if (operands.size() != written.size()) {
      throw SqlError.unsupported("writing a command with another number of operands");
    }
    Map<Integer, Integer> changedByStart = new TreeMap<>();
    for (int i = 0; i < written.size(); i++) {
      if (!written.get(i).equalsDeep(operands.get(i), Litmus.IGNORE)) {
        changedByStart.put(ownSpan(written, i, text).start(), i);
      }
    }
    List<Object> pieces = new ArrayList<>();
    int copied = 0;
    for (int i : changedByStart.values()) {
      Span place = ((Node) written.get(i)).span();
      SqlNode changed = new StandardNodes(span()).inPlaceOf(written.get(i), operands.get(i));
      Collections.addAll(pieces, text.substring(copied, place.start()), out.operand(changed));
      copied = place.end();
    }
    pieces.add(text.substring(copied));
    String sql = out.capture((Runnable) () -> out.print(pieces.toArray()));
    if (copied > 0) {
      StandardNodes.requireGrammatical(sql, this, span().notation());
    }
  }

  /** The text that is one operand's alone. A quoted body's statements, for one, have none. */
  private static Span ownSpan(List<SqlNode> written, int index, String text) {
    Span own = ((Node) written.get(index)).span();
    long sharers =
        written.stream()
            .map(operand -> ((Node) operand).span())
            .filter(
                other ->
                    other.source().equals(text)
                        && other.start() < own.end()
                        && own.start() < other.end())
            .count();
    if (!own.source().equals(text) || sharers != 1) {
      throw SqlError.unsupported("writing a command in which this part has changed");
    }
    return own;
  }
}
