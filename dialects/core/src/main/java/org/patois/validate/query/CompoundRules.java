package org.patois.validate.query;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlNode;
import org.patois.syntax.Queries;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;

/** The steps in which engines' set operators, VALUES and recursion differ. */
public interface CompoundRules {
  /** A column of a set operator, which compares its rows unless it is UNION ALL. */
  default Typed column(
      Query left,
      Query.Output right,
      List<Typed> unified,
      int index,
      boolean compares,
      Typing typing) {
    List<Typed> arms = List.of(left.columns().get(index).written(), right.written());
    Typed column = typing.merge(arms, unified, index);
    // Where nothing is compared, collations that clash are no error yet.
    return compares ? column : column.asColumn(index);
  }

  /** Validates VALUES, given its rows, which are equally long. */
  default Query values(Queries.Values written, List<List<Typed>> rows, Binding binding) {
    return new CompoundBinder(binding).values(rows);
  }

  /** A query as another sees it in FROM. */
  default Query asTable(Query query, Typing typing) {
    return query;
  }

  /** A query as an expression sees it. */
  default Query asOperand(Query query) {
    return query;
  }

  /** The query that runs in place of one from which any single row will do. */
  default SqlNode forAnyRow(SqlNode query) {
    return query;
  }

  /** The column that a compound's sort term means; -1 reads the term as an expression. */
  default int sortColumn(Query compound, SqlNode term, int termIndex) {
    return -1;
  }

  /** The first rows of a recursive query, with the types that its later rounds read. */
  default Query workTable(Query seed, Typing typing) {
    return seed;
  }

  /** Refuses an operator that stands above the recursive reference. */
  default void checkRecursiveStep(RelNode operator, Binding binding) {}
}
