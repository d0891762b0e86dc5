package org.patois.flink.plan;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.patois.flink.value.Carrier;
import org.patois.flink.value.Carriers;
import org.patois.type.DataType;

/** Writes UNION ALL. */
final class Unions {
  private final Scalars scalars;

  Unions(Translation translation) {
    this.scalars = translation.scalars;
  }

  /**
   * A column keeps its carrier if every arm has that, since Flink's own casts may change values.
   */
  Query union(List<Query> given, List<DataType> types) {
    List<Query> arms = List.copyOf(given);
    List<Carrier> carriers = new ArrayList<>();
    for (DataType type : types) {
      Set<Carrier> found =
          arms.stream().map(arm -> arm.carriers().get(carriers.size())).collect(Collectors.toSet());
      carriers.add(found.size() == 1 ? Iterables.getOnlyElement(found) : Carriers.computed(type));
    }
    StringJoiner sql = new StringJoiner(" UNION ALL ");
    for (Query arm : arms) {
      List<Term> terms = new ArrayList<>();
      for (Carrier carrier : carriers) {
        RexNode column = new RexInputRef(terms.size(), types.get(terms.size()));
        terms.add(scalars.as(column, arm.row(), carrier));
      }
      sql.add(Query.select(terms, arm.from()).sql());
    }
    return new Query(sql.toString(), carriers, types.size(), List.of());
  }
}
