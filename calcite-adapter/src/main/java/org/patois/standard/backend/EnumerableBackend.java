package org.patois.standard.backend;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableInterpretable;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.runtime.Hook;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.jspecify.annotations.Nullable;
import org.patois.engine.Backend;
import org.patois.error.SqlError;
import org.patois.execution.Execution;
import org.patois.execution.Rows;
import org.patois.plan.Plans;
import org.patois.session.Session;
import org.patois.standard.Lowering;
import org.patois.standard.call.Linkage;
import org.patois.standard.call.Operators;
import org.patois.standard.call.RunContext;
import org.patois.standard.node.Feed;
import org.patois.typing.Dialect;

/** Lowers a query, lets Volcano choose its enumerable operators, and compiles these. */
public final class EnumerableBackend implements Backend {
  private static final Program TO_CALCS = Programs.calc(DefaultRelMetadataProvider.INSTANCE);

  @Override
  public Compiled compile(RelNode query, Dialect dialect, Session session) {
    try {
      return compiled(query, dialect, session);
    } catch (SqlError e) {
      throw e;
    } catch (RuntimeException | AssertionError e) {
      SqlError error =
          SqlError.unsupported("a query that Calcite cannot compile, with backend=enumerable,");
      error.addSuppressed(e);
      throw error;
    }
  }

  private static Compiled compiled(RelNode query, Dialect dialect, Session session) {
    JavaTypeFactory types = new JavaTypeFactoryImpl();
    RelOptCluster cluster = RelOptCluster.create(planner(), new RexBuilder(types));
    Linkage linkage = Linkage.owned(session);
    Operators operators = new Operators(dialect, cluster.getRexBuilder(), linkage);
    Lowering lowering =
        new Lowering(dialect, session, cluster, operators, StoredTables.of(query, operators));
    RelNode plan = enumerable(lowering.inOwnValues(lowering.query(query)).node());
    Hook.PLAN_BEFORE_IMPLEMENTATION.run(RelRoot.of(plan, SqlKind.SELECT));
    Map<String, Object> stashed = new HashMap<>();
    Bindable<?> code =
        EnumerableInterpretable.toBindable(
            stashed, null, (EnumerableRel) plan, EnumerableRel.Prefer.ARRAY);
    return new Compiled() {
      @Override
      public RelNode plan() {
        return plan;
      }

      @Override
      public Rows open(Execution execution) {
        Enumerator<?> rows =
            code.bind(new Context(execution, types, stashed, linkage)).enumerator();
        execution.replace(rows, rows::close);
        return Feed.rows(rows, Plans.width(query));
      }
    };
  }

  /**
   * Our rules have already placed the filters and ordered the joins, so this one only chooses
   * operators. A merge join would sort rows that a hash join leaves in their order.
   */
  private static RelOptPlanner planner() {
    VolcanoPlanner planner = new VolcanoPlanner();
    planner.addRelTraitDef(ConventionTraitDef.INSTANCE);
    EnumerableRules.rules().forEach(planner::addRule);
    planner.removeRule(EnumerableRules.ENUMERABLE_MERGE_JOIN_RULE);
    planner.removeRule(EnumerableRules.ENUMERABLE_MERGE_UNION_RULE);

    planner.addRule(CoreRules.PROJECT_TO_LOGICAL_PROJECT_AND_WINDOW);
    return planner;
  }

  private static RelNode enumerable(RelNode logical) {
    RelOptPlanner planner = logical.getCluster().getPlanner();
    RelTraitSet traits = logical.getTraitSet().replace(EnumerableConvention.INSTANCE);
    planner.setRoot(planner.changeTraits(logical, traits));
    return TO_CALCS.run(planner, planner.findBestExp(), traits, List.of(), List.of());
  }

  /** It holds the linkage only to keep that alive while the code runs. */
  private record Context(
      Execution execution, JavaTypeFactory types, Map<String, Object> stashed, Linkage linkage)
      implements RunContext {
    @Override
    public @Nullable SchemaPlus getRootSchema() {
      return null;
    }

    @Override
    public JavaTypeFactory getTypeFactory() {
      return types;
    }

    @Override
    public QueryProvider getQueryProvider() {
      return Linq4j.DEFAULT_PROVIDER;
    }

    @Override
    public @Nullable Object get(String name) {
      return stashed.get(name);
    }
  }
}
