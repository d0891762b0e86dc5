package org.patois.standard.node;

import java.lang.reflect.Type;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.TableFunctionScan;
import org.apache.calcite.rel.metadata.RelColumnMapping;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSpecialOperator;
import org.apache.calcite.sql.SqlWriter;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;

/**
 * The base of our nodes in a host's plan. To Calcite it is a table function over its inputs, which
 * no stock rule looks into, and for which the writer of SQL asks a call of ours.
 */
public abstract class OwnNode extends TableFunctionScan {
  private static final SqlOperator WITHOUT_SQL =
      new SqlSpecialOperator("PATOIS", SqlKind.OTHER_FUNCTION) {
        @Override
        public void unparse(
            SqlWriter writer, SqlCall call, int leftPrecedence, int rightPrecedence) {
          throw SqlError.unsupported("writing a node of the PATOIS convention as SQL");
        }
      };

  /** Takes the columns of the inputs from which each of its own comes; null if that is unknown. */
  protected OwnNode(
      RelOptCluster cluster,
      RelTraitSet traits,
      List<RelNode> inputs,
      RelDataType row,
      @Nullable Set<RelColumnMapping> origins) {
    this(cluster, traits, inputs, row, origins, WITHOUT_SQL);
  }

  /** Takes an operator that writes the node as a query, given the queries of its inputs. */
  OwnNode(
      RelOptCluster cluster,
      RelTraitSet traits,
      List<RelNode> inputs,
      RelDataType row,
      @Nullable Set<RelColumnMapping> origins,
      SqlOperator inSql) {
    super(
        cluster,
        traits,
        inputs,
        cluster
            .getRexBuilder()
            .makeCall(
                row,
                inSql,
                IntStream.range(0, inputs.size())
                    .<RexNode>mapToObj(i -> new RexInputRef(i, inputs.get(i).getRowType()))
                    .toList()),
        null,
        row,
        origins);
  }

  /** The same operator over other inputs. */
  protected abstract OwnNode over(RelTraitSet traits, List<RelNode> inputs);

  /** Adds what EXPLAIN shows, besides the inputs. */
  protected abstract RelWriter describe(RelWriter writer);

  @Override
  public final TableFunctionScan copy(
      RelTraitSet traits,
      List<RelNode> inputs,
      RexNode call,
      @Nullable Type element,
      RelDataType row,
      @Nullable Set<RelColumnMapping> origins) {
    return over(traits, inputs);
  }

  @Override
  public final RelNode accept(RexShuttle shuttle) {
    return this;
  }

  @Override
  public final RelWriter explainTerms(RelWriter writer) {
    for (int i = 0; i < getInputs().size(); i++) {
      writer.input("input#" + i, getInput(i));
    }
    return describe(writer);
  }
}
