package org.patois.standard.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexInputRef;
import org.jspecify.annotations.Nullable;
import org.patois.plan.Append;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.Plans;
import org.patois.plan.Recursion;
import org.patois.plan.SetMatch;
import org.patois.plan.Spool;
import org.patois.plan.SpoolRead;

/** Writes set operations, WITH items and recursion. */
final class CompoundText {
  private final PlanText plans;
  private final Blocks blocks;

  CompoundText(PlanText plans) {
    this.plans = plans;
    this.blocks = plans.blocks;
  }

  /**
   * Whether a plan reads the rows of a recursion, or those of another WITH item, that is outside
   * it.
   */
  static boolean readsWorkTable(RelNode plan) {
    return plan instanceof SpoolRead
        || ((plan instanceof Project || plan instanceof Filter || plan instanceof Join)
            && plan.getInputs().stream().anyMatch(CompoundText::readsWorkTable));
  }

  Block of(RelNode node) {
    int width = Plans.width(node);
    if (node instanceof SpoolRead read) {
      return blocks.reading(plans.slot(read.slot), width);
    } else if (node instanceof Spool spool) {
      return spool(spool);
    } else if (node instanceof Recursion recursion) {
      return recursion(recursion);
    } else if (node instanceof SetMatch match) {
      String operator = (match.intersect ? " INTERSECT " : " EXCEPT ") + (match.all ? "ALL " : "");

      return blocks.query(arms(plans, node.getInputs(), match.keys, operator), width);
    }
    return blocks.query(arms(plans, node.getInputs(), null, " UNION ALL "), width);
  }

  /** Takes the keys by which rows are told apart, if they are. */
  private String arms(
      PlanText writer, List<RelNode> inputs, @Nullable List<Key> keys, String operator) {
    StringJoiner sql = new StringJoiner(operator);
    for (RelNode input : inputs) {
      if (keys != null && !Plans.isIdentity(Key.values(keys), Plans.width(input))) {
        throw SqlText.refusal("a set operation on computed keys");
      }
      Block arm = blocks.plain(writer.of(input));
      SqlText text = writer.over(arm.columns());
      sql.add(
          arm.selecting(
                  keys == null
                      ? text.all(Plans.columns(input))
                      : keys.stream().map(text::ordered).toList())
              .sql());
    }
    return sql.toString();
  }

  private Block spool(Spool spool) {
    if (spool.modifies) {
      throw SqlText.refusal("a change within WITH");
    }
    String name = blocks.alias();
    String item = plans.of(spool.getInput(1)).sql();
    Block body = plans.with(List.of(spool.slot), List.of(name)).of(spool.input());
    if (!body.order().isEmpty()) {
      blocks.requireKeptOrder();
    }
    return blocks.query(
        "WITH " + name + " AS MATERIALIZED (" + item + ") " + body.sql(), Plans.width(spool));
  }

  private Block recursion(Recursion recursion) {
    String name = blocks.alias();
    RelNode step = recursion.getInput(1);
    List<RelNode> terms = new ArrayList<>(List.of(recursion.input()));
    // An engine that takes the rows one by one may have several recursive terms.
    terms.addAll(
        step instanceof Append && recursion.rules.rowByRow() ? step.getInputs() : List.of(step));
    List<Key> distinct = recursion.rules.distinct();
    String union =
        arms(
            plans.with(List.of(recursion.slot), List.of(name)),
            terms,
            distinct,
            distinct == null ? " UNION ALL " : " UNION ");
    int width = Plans.width(recursion);
    return blocks.query(
        "WITH RECURSIVE %s (%s) AS (%s%s) SELECT * FROM %s"
            .formatted(
                name,
                String.join(", ", Blocks.names(width)),
                union,
                priority(recursion.rules.priority()),
                name),
        width);
  }

  /** The order of the queue, by the positions of its columns. */
  private String priority(List<Key> keys) {
    StringJoiner order = new StringJoiner(", ", " ORDER BY ", "").setEmptyValue("");
    for (Key key : keys) {
      String position =
          Exprs.unlabelled(key.value()) instanceof RexInputRef column
              ? plans.speller.ordered(
                  String.valueOf(column.getIndex() + 1), key.ordering(), Exprs.typeOf(key.value()))
              : null;
      order.add(SqlText.required(position, "this order of a recursion") + SqlText.direction(key));
    }
    return order.toString();
  }
}
