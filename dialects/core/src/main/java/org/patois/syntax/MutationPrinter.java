package org.patois.syntax;

import com.google.common.base.Ascii;
import java.util.List;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;

/** Writes INSERT, UPDATE, DELETE and MERGE. */
final class MutationPrinter {
  private final Printer out;

  MutationPrinter(Printer out) {
    this.out = out;
  }

  void write(Mutation mutation) {
    Mutation.Action action = mutation.action();
    SqlKind verb = mutation.getKind();
    out.print(action instanceof Mutation.Insert insert && insert.overwrite() ? "UPSERT" : verb);
    out.print(out.clause(" OR ", mutation.onConflict));
    out.print(
        verb == SqlKind.UPDATE ? " " : verb == SqlKind.DELETE ? " FROM " : " INTO ",
        mutation.table());
    SqlOrderBy tail = null;
    if (action instanceof Mutation.Insert insert) {
      insert(insert);
      insert.upserts().forEach(this::upsert);
    } else if (action instanceof Mutation.Change change) {
      assignments(change.assignments());
      out.print(
          out.clause(verb == SqlKind.UPDATE ? " FROM " : " USING ", change.from()),
          out.clause(" WHERE ", change.where()));
      tail = change.tail();
    } else if (action instanceof Mutation.Merge merge) {
      out.print(" USING ", merge.source(), " ON ", merge.condition());
      merge.clauses().forEach(this::when);
    }
    Runnable returning = out.clause(" RETURNING ", mutation.returning());
    out.print(out.limitFollowsReturning() ? returning : "");
    if (tail != null) {
      out.tail(tail);
    }
    out.print(out.limitFollowsReturning() ? "" : returning);
  }

  private void insert(Mutation.Insert insert) {
    out.print(out.clause(" (", targets(insert.targets())), insert.targets().isEmpty() ? "" : ")");
    out.print(
        insert.overriding().isEmpty()
            ? ""
            : " OVERRIDING " + Ascii.toUpperCase(insert.overriding()) + " VALUE");
    if (insert.source() instanceof RowConstructor row) {
      out.print(" VALUES (", row.fields(), ")");
    } else {
      out.print(" ", insert.source() == null ? "DEFAULT VALUES" : insert.source());
    }
  }

  private void upsert(Mutation.Upsert upsert) {
    out.print(
        " ON CONFLICT",
        upsert.constraint() == null ? "" : " ON CONSTRAINT " + out.name(upsert.constraint()));
    String separator = " (";
    for (SortKey key : upsert.keys()) {
      // A key that is an expression needs parentheses of its own, inside its COLLATE.
      SqlNode value = key.value() instanceof Collate collate ? collate.value() : key.value();
      out.print(
          separator, value instanceof Name ? "" : "(", value, value instanceof Name ? "" : ")");
      out.print(
          key.value() instanceof Collate collate ? " COLLATE " + out.name(collate.collation()) : "",
          key.descending ? " DESC" : "");
      separator = ", ";
    }
    out.print(upsert.keys().isEmpty() ? "" : ")", out.clause(" WHERE ", upsert.predicate()));
    out.print(upsert.assignments().isEmpty() ? " DO NOTHING" : " DO UPDATE");
    assignments(upsert.assignments());
    out.print(out.clause(" WHERE ", upsert.where()));
  }

  private void when(Mutation.When clause) {
    out.print(
        switch (clause.match()) {
          case BOTH -> " WHEN MATCHED";
          case TARGET_ONLY -> " WHEN NOT MATCHED BY SOURCE";
          case SOURCE_ONLY -> " WHEN NOT MATCHED";
        },
        out.clause(" AND ", clause.condition()));
    if (clause.action() instanceof Mutation.Insert insert) {
      out.print(" THEN INSERT");
      insert(insert);
    } else if (clause.action() instanceof Mutation.Change change) {
      out.print(change.assignments().isEmpty() ? " THEN DELETE" : " THEN UPDATE");
      assignments(change.assignments());
    } else {
      out.print(" THEN DO NOTHING");
    }
  }

  private void assignments(List<Mutation.Assignment> assignments) {
    String separator = " SET ";
    for (Mutation.Assignment assignment : assignments) {
      out.print(separator, assignment.ofRow() ? "(" : "", targets(assignment.targets()));
      out.print(assignment.ofRow() ? ") = " : " = ", assignment.value());
      separator = ", ";
    }
  }

  private List<Runnable> targets(List<SqlNode> targets) {
    return targets.stream().<Runnable>map(target -> () -> target(target)).toList();
  }

  /** Unlike an expression, a target has no parentheses around its container. */
  private void target(SqlNode target) {
    if (target instanceof Selection selection) {
      target(selection.container());
      selection.writeSelector(out);
    } else {
      out.print(target);
    }
  }
}
