package org.patois.intrinsic;

import java.util.ArrayList;
import java.util.List;
import org.patois.function.SqlAggregate;
import org.patois.plan.Key;
import org.patois.type.RowValue;

/** The rank that a given row would have within a group. */
@SqlAggregate(
    value = {"$hypothetical(any, any order by any) -> any"},
    strict = false,
    help = "rank, dense_rank, percent_rank or cume_dist of a row that is not there.")
public final class HypotheticalSets {
  /** Which function it is, and the order of the rows, whose fields are the keys. */
  public record Question(String function, List<Key> order) {
    int compare(RowValue a, RowValue b) {
      int result = 0;
      for (int i = 0; result == 0 && i < order.size(); i++) {
        result = order.get(i).compare(a.get(i), b.get(i));
      }
      return result;
    }

    @Override
    public String toString() {
      return function;
    }
  }

  private final List<RowValue> rows = new ArrayList<>();

  public void add(Object row) {
    rows.add((RowValue) row);
  }

  public Object result(Object asked, Object given) {
    Question question = (Question) asked;
    long before = 0;
    long groups = 0;
    long peers = 0;
    for (int i = 0; i < rows.size(); i++) {
      int order = question.compare(rows.get(i), (RowValue) given);
      before += order < 0 ? 1 : 0;
      peers += order == 0 ? 1 : 0;
      groups +=
          order < 0 && (i == 0 || question.compare(rows.get(i - 1), rows.get(i)) != 0) ? 1 : 0;
    }
    return switch (question.function) {
      case "rank" -> (Object) (before + 1);
      case "dense_rank" -> (Object) (groups + 1);
      case "percent_rank" -> (Object) (before / Math.max(1.0, rows.size()));
      default -> (Object) ((before + peers + 1.0) / (rows.size() + 1));
    };
  }
}
