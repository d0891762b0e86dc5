package org.patois.flink.plan;

import java.util.List;
import java.util.stream.Collectors;
import org.apache.flink.table.types.logical.LogicalType;
import org.patois.flink.value.Carrier;

/** An expression in Flink's SQL, and how it holds the dialect's value. */
record Term(String sql, Carrier carrier) {
  /** The same values from another expression. */
  Term from(String other) {
    return new Term(other, carrier);
  }

  String cast(LogicalType type) {
    return "CAST(" + sql + " AS " + type.asSerializableString() + ")";
  }

  static String list(List<Term> terms) {
    return terms.stream().map(Term::sql).collect(Collectors.joining(", "));
  }
}
