package org.patois.engine;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWith;
import org.jspecify.annotations.Nullable;
import org.patois.syntax.Literal;
import org.patois.syntax.Mutation;
import org.patois.syntax.Phrase;
import org.patois.syntax.Placeholder;
import org.patois.syntax.Queries;
import org.patois.type.DataType;
import org.patois.type.PseudoTypes;
import org.patois.validate.Analyzer;

/** One statement of one connection, with the plan that it last ran under. */
public final class ParsedStatement {
  final SqlNode syntax;
  private @Nullable CompiledPlan plan;
  private final boolean likelyDeep;

  /** Whether it is an INSERT of one row that stores its parameters as they are. */
  private final boolean onlyStores;

  ParsedStatement(SqlNode syntax, boolean likelyDeep) {
    this.likelyDeep = likelyDeep;
    this.syntax = syntax;
    this.onlyStores =
        syntax instanceof Mutation mutation
            && mutation.returning().isEmpty()
            && mutation.action() instanceof Mutation.Insert insert
            && insert.upserts().isEmpty()
            && insert.source() instanceof Queries.Values values
            && values.rows().size() == 1
            && values.rows().get(0).fields().stream().allMatch(ParsedStatement::isLeaf);
  }

  private static boolean isLeaf(SqlNode item) {
    return item instanceof Literal
        || item instanceof Placeholder
        || (item instanceof Phrase phrase && phrase.operandCount() == 0);
  }

  /**
   * The types to plan for. A NULL that is only stored may keep the type of an earlier value, so
   * that rows with NULLs in different places share a plan.
   */
  List<DataType> typesFor(Arguments arguments) {
    List<DataType> given = arguments.types();
    CompiledPlan.Assumptions known = onlyStores && plan != null ? plan.assumptions() : null;
    if (known == null || known.parameters().size() != given.size()) {
      return given;
    }
    List<DataType> types = known.parameters();
    for (int i = 0; i < given.size(); i++) {
      if (given.get(i) != types.get(i)
          && (arguments.values()[i] != null || given.get(i) != PseudoTypes.UNKNOWN)) {
        types = new ArrayList<>(types);
        types.set(i, given.get(i));
      }
    }
    return types;
  }

  public SqlNode syntax() {
    return syntax;
  }

  /** Whether it changes rows. */
  boolean writes() {

    return Analyzer.modifies(syntax);
  }

  /** The INSERT, UPDATE or DELETE that this is, perhaps after WITH; else null. */
  public @Nullable Mutation mutation() {
    return (syntax instanceof SqlWith with ? with.body : syntax) instanceof Mutation mutation
        ? mutation
        : null;
  }

  void remember(CompiledPlan latest) {
    plan = latest;
  }

  boolean likelyDeep() {
    return likelyDeep;
  }

  @Nullable CompiledPlan plan() {
    return plan;
  }
}
