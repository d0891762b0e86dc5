package org.patois.standard.sql;

import java.util.List;
import java.util.stream.IntStream;
import org.patois.interop.Speller;

/** Nests blocks, for one statement's worth of names. */
final class Blocks {
  private final Speller speller;
  private final boolean losesOrder;
  private int aliases;

  Blocks(Speller speller, boolean losesOrder) {
    this.speller = speller;
    this.losesOrder = losesOrder;
  }

  String alias() {
    return "\"$" + aliases++ + "\"";
  }

  /** Reads a table or a parenthesized query, whose columns have {@link Block#name}s. */
  Block reading(String table, int width) {
    String alias = alias();
    return Block.over(
        table + " AS " + alias,
        IntStream.range(0, width).mapToObj(i -> alias + "." + Block.name(i)).toList());
  }

  Block query(String sql, int width) {
    return reading("(" + sql + ")", width);
  }

  /** Reads a query whose columns have any names. */
  Block renamed(String sql, int width) {
    return query(speller.renamed(sql, names(width)), width);
  }

  /** SQL wants a column, so without any there is a filler. */
  static List<String> names(int width) {
    return IntStream.range(0, Math.max(width, 1)).mapToObj(Block::name).toList();
  }

  /** Reads a block as a sub-query. An engine may drop the order of one that has no limit. */
  Block nested(Block block) {
    if (!block.order().isEmpty()) {
      requireKeptOrder();
    }
    return block.order().isEmpty() || !block.isOpen()
        ? query(block.sql(), block.columns().size())
        : fenced(block);
  }

  void requireKeptOrder() {
    if (losesOrder) {
      throw SqlText.refusal("the order of a sub-query's rows");
    }
  }

  /** Reads a block behind an offset, into which the engine moves no expression. */
  Block fenced(Block block) {
    return nested(open(block).closed(speller.limit(null, "0")));
  }

  Block open(Block block) {
    return block.isOpen() ? block : nested(block);
  }

  /** A block that can be an arm of a set operation, or a part of a join. */
  Block plain(Block block) {
    return block.isOpen() && block.order().isEmpty() ? block : nested(block);
  }
}
