package org.patois.flink.plan;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.table.api.ExplainDetail;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.utils.EncodingUtils;
import org.patois.flink.catalog.FlinkTable;
import org.patois.flink.rewrite.Refusals;
import org.patois.flink.value.Carrier;
import org.patois.flink.value.Carriers;
import org.patois.flink.value.Wire;
import org.patois.flink.worker.Helpers;
import org.patois.flink.worker.Origin;
import org.patois.plan.Append;
import org.patois.plan.Deduplication;
import org.patois.plan.Expansion;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.plan.Grouping;
import org.patois.plan.LateralJoin;
import org.patois.plan.Limit;
import org.patois.plan.Plans;
import org.patois.plan.RowList;
import org.patois.plan.Sorting;
import org.patois.plan.TableRead;
import org.patois.plan.Windowing;
import org.patois.session.Session;
import org.patois.standard.call.Declarations;
import org.patois.standard.unnest.Intrinsics;
import org.patois.typing.Dialect;

/** Writes the plan of one statement in Flink's SQL. Close it once Flink has planned that. */
public final class Translation implements AutoCloseable {
  public final boolean streaming;
  final Dialect dialect;
  final Session session;
  final Wire wire;
  final Functions functions;
  final Natives natives;
  final Scalars scalars;
  final Intrinsics intrinsics;

  final boolean gathersWindows;
  private final TableEnvironment flink;

  public Translation(TableEnvironment flink, Origin origin, Session session) {
    this.flink = flink;
    this.dialect = origin.patois().dialect();
    this.session = session;
    this.streaming =
        flink.getConfig().get(ExecutionOptions.RUNTIME_MODE) != RuntimeExecutionMode.BATCH;
    this.gathersWindows = flink.getConfig().get(Windows.SINGLE_TASK);
    this.wire = new Wire(dialect, session, getClass().getClassLoader());
    this.functions = new Functions(flink, origin, wire);
    this.natives = new Natives(dialect);
    this.scalars = new Scalars(this);
    this.intrinsics = new Intrinsics(dialect);
  }

  /** A query whose columns have some labels, each made unique as Flink requires. */
  public String query(RelNode plan, List<String> labels) {
    if (labels.isEmpty()) {
      throw Refusals.of("a result without columns");
    }
    Query rows = lower(plan);
    List<Term> results = new ArrayList<>();
    for (RexNode column : Plans.columns(plan)) {
      Carrier present = rows.carriers().get(results.size());
      results.add(scalars.as(column, rows.row(), Carriers.result(Exprs.typeOf(column), present)));
    }
    Query sorted = new Sorts(this).finished(streaming ? rows.unordered() : rows, results);
    List<String> names = SqlValidatorUtil.uniquify(labels, true);
    return IntStream.range(0, names.size())
            .mapToObj(i -> "t.c" + i + " AS " + EncodingUtils.escapeIdentifier(names.get(i)))
            .collect(Collectors.joining(", ", "SELECT ", " " + sorted.from()))
        + Sorts.orderBy(sorted.order(), " ");
  }

  /** An INSERT of a plan's rows into some columns of a table. */
  public String insert(RelNode plan, FlinkTable table, List<Integer> columns) {
    if (columns.isEmpty()) {
      throw Refusals.of("an INSERT without values");
    }
    List<RexNode> checked = Plans.columns(plan);
    for (int i = 0; i < table.columns().size(); i++) {
      int place = columns.indexOf(i);
      if (table.flinkType(i).isNullable()) {
        continue;
      }
      String name = table.columns().get(i).name();
      if (place < 0) {
        throw Helpers.nullIn(name);
      }
      RexNode value = checked.get(place);
      checked.set(
          place,
          Declarations.call(
              Helpers.class, "notNull", List.of(value, Exprs.internal(name)), Exprs.typeOf(value)));
    }
    Scalars.Prepared rows = scalars.prepare(lower(plan).unordered(), checked);
    List<Term> stored = new ArrayList<>();
    for (int column : columns) {
      RexNode value = rows.values().get(stored.size());
      Carrier wanted =
          Carriers.sink(
              table.columns().get(column).type(), table.flinkType(column), Exprs.typeOf(value));
      stored.add(scalars.as(value, rows.query().row(), wanted));
    }
    return "INSERT INTO "
        + table.name()
        + columns.stream().map(table::columnName).collect(Collectors.joining(", ", " (", ") "))
        + Query.select(stored, rows.query().from()).sql();
  }

  Query lower(RelNode node) {
    if (node instanceof TableRead scan) {
      return new Leaves(this).scan(scan);
    } else if (node instanceof RowList list) {
      return new Leaves(this).list(list);
    } else if (node instanceof Expansion expansion) {
      return new Leaves(this).expansion(expansion);
    } else if (node instanceof Project project) {
      return scalars.project(lower(project.getInput()), project.getProjects());
    } else if (node instanceof Filter filter) {
      return scalars.filter(lower(filter.getInput()), Exprs.conjuncts(filter.getCondition()));
    } else if (node instanceof Join join) {
      return new Joins(this).join(join);
    } else if (node instanceof Append append) {
      return new Unions(this)
          .union(Lists.transform(append.getInputs(), this::lower), Plans.types(append));
    } else if (node instanceof Grouping grouping) {
      return new Groups(this).grouping(grouping);
    } else if (node instanceof Deduplication distinct) {
      return new Groups(this).deduplication(distinct);
    } else if (node instanceof Sorting sort) {
      return new Sorts(this).sort(sort);
    } else if (node instanceof Limit limit) {
      return new Sorts(this).limit(limit);
    } else if (node instanceof Windowing window) {
      return new Windows(this).window(window);
    }
    throw Refusals.of(
        node instanceof LateralJoin
            ? "a lateral item that no join can stand for"
            : "this use of " + node.getRelTypeName());
  }

  /** Whether a query may take back rows that it has given. */
  boolean updates(Query query) {
    if (!streaming) {
      return false;
    }
    // Only the plan's text says so. Its first operator is the query's last.
    String plan =
        Refusals.whereFlinkFails(() -> flink.explainSql(query.sql(), ExplainDetail.CHANGELOG_MODE));
    int first = plan.indexOf("changelogMode=[");
    return first < 0 || !plan.startsWith("changelogMode=[I]", first);
  }

  /** Whether some expressions give the same values again, as taking a row back requires. */
  boolean isRepeatable(List<RexNode> expressions, Query input) {
    boolean repeatable = !Expr.anyHas(expressions, Expr.Trait.VOLATILE);
    if (!repeatable && updates(input)) {
      throw Refusals.inStreaming("a volatile function of rows that may change");
    }
    return repeatable;
  }

  @Override
  public void close() {
    functions.close();
  }
}
