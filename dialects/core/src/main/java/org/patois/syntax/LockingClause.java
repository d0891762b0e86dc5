package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.patois.concurrency.LockWait;
import org.patois.concurrency.RowLock;

/** FOR UPDATE, FOR SHARE or their like, on a SELECT. */
public final class LockingClause extends Phrase {
  public LockingClause(RowLock mode, List<SqlIdentifier> tables, LockWait waiting, Span span) {
    super(span, mode, tables, waiting);
  }

  public RowLock mode() {
    return part(0);
  }

  /** The names after OF; none for all the tables. */
  public List<SqlIdentifier> tables() {
    return part(1);
  }

  public LockWait waiting() {
    return part(2);
  }

  /** The clause as errors name it. */
  public String words() {
    return "FOR " + Printer.words(mode());
  }

  @Override
  public void write(Printer out) {
    out.print(words(), out.clause(" OF ", tables()));
    out.print(waiting() == LockWait.WAIT ? "" : " " + Printer.words(waiting()));
  }
}
