package org.patois.validator;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorImpl;
import org.apache.calcite.util.Litmus;
import org.patois.catalog.Catalog;
import org.patois.catalog.Namespace;
import org.patois.engine.Engine;
import org.patois.interop.CalciteTypes;
import org.patois.interop.HostSettings;
import org.patois.parse.Notation;
import org.patois.plan.Exprs;
import org.patois.plan.Key;
import org.patois.plan.LateralJoin;
import org.patois.plan.Plans;
import org.patois.rules.Optimizer;
import org.patois.session.Session;
import org.patois.standard.unnest.Backend;
import org.patois.standard.unnest.Unnesting;
import org.patois.syntax.Placeholder;
import org.patois.syntax.StandardNodes;
import org.patois.type.DataType;
import org.patois.type.Field;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Parameters;
import org.patois.validate.Analyzer;
import org.patois.validate.Validated;
import org.patois.validator.Terms.Term;

/**
 * Rewrites a dialect's statement for a host's validator. The dialect types it over the host's
 * tables and functions, since Calcite has no way to ask for that once it has begun. The host then
 * validates and converts standard clauses, in which each expression is one call.
 */
public final class StatementWriter {
  private final Dialect dialect;

  public StatementWriter(Dialect dialect) {
    this.dialect = dialect;
  }

  /** The standard query that stands for a statement. */
  public SqlNode write(SqlValidator host, SqlCall call) {
    if (!call.isA(SqlKind.QUERY)) {
      throw Restatement.refusal("a statement other than a plain query");
    }
    SqlNode standard =
        Engine.guarded(
            () -> rewrite(host, StandardNodes.translate(call, Notation.of(dialect.profile()))));
    if (host instanceof SqlValidatorImpl stock) {
      // A host may go on to ask for the type of the node that it passed.
      stock.setOriginal(call, standard);
    }
    return standard;
  }

  private SqlNode rewrite(SqlValidator host, SqlNode query) {
    Session session = session(host);
    HostOperators functions = new HostOperators(dialect, host);
    functions.refuseTableFunctions(query);
    Namespace namespace =
        new Namespace(
            Catalog.EMPTY,
            dialect.profile(),
            "temp",
            names -> CatalogTable.find(dialect, host, names));
    // The first pass infers the types of the parameters, and the second binds them as such.
    Environment first =
        new Environment(session, namespace, Parameters.unknown(Placeholder.count(query)));
    Analyzer validator = Analyzer.forCalcite(dialect);
    Validated validated = validator.analyze(query, first, functions);
    List<DataType> parameters = validator.parameterTypes(first.parameters());
    if (!parameters.isEmpty()) {
      Environment second = new Environment(session, namespace, new Parameters(parameters));
      validated = validator.analyze(query, second, functions);
    }
    if (validated.columns().isEmpty()) {
      throw Restatement.refusal("a result without columns");
    }
    Restatement statement = new Restatement(dialect, session, host, functions, parameters);
    Draft result = statement.queries.write(prepared(validated.plan(), session));
    return Nodes.unshared(withItems(statement, select(statement, result, validated.columns())));
  }

  private Session session(SqlValidator host) {
    Session session = dialect.newSession();
    HostSettings.takeZone(host.getCatalogReader().getConfig(), dialect, session);
    session.startStatement(true);
    return session;
  }

  /** Folds constants as the engine does. What the host would not run exactly becomes joins. */
  private RelNode prepared(RelNode validated, Session session) {
    Optimizer optimizer = new Optimizer(dialect, session, false, false);
    RelNode plan = RowSetWriter.withUnions(optimizer.optimize(validated));
    boolean needsJoins =
        Plans.contains(
            plan,
            node ->
                node instanceof LateralJoin
                    || !Plans.subQueries(node).stream()
                        .allMatch(query -> SubQueryWriter.suitsHost(query, node)));
    return optimizer.optimize(
        needsJoins
            ? Unnesting.lateralJoins(
                Unnesting.subQueries(plan, dialect, Backend.STOCK), dialect, Backend.STOCK)
            : plan);
  }

  /** The outermost SELECT, whose columns have their labels and standard types. */
  private static SqlNode select(Restatement statement, Draft result, List<Field> labels) {
    result.columns().forEach(statement.expressions::permitVolatile);
    Key.values(result.order()).forEach(statement.expressions::permitVolatile);
    List<SqlNode> items = new ArrayList<>();
    for (RexNode column : result.columns()) {
      RexNode value = statement.expressions.overTerms(column);
      Term hosted = statement.terms.hosted(value);
      RexNode typed =
          Exprs.typeOf(value).valueClass() == Object.class && !Exprs.isConstant(value)
              ? Exprs.unlabelled(value)
              : value;
      SqlNode node =
          hosted != null
              ? hosted.node()
              : statement.expressions.inHostType(
                  value, CalciteTypes.computed(typed, statement.host.getTypeFactory()), false);
      items.add(Nodes.as(node, labels.get(items.size()).name(), List.of()));
    }
    SqlSelect select = statement.selects.write(result, items, true);
    if (result.counts() == null && sortsByOtherValues(select)) {
      // Under the projection that drops its keys, Calcite removes a sort that has no count.
      select.setOffset(Nodes.number(0));
    }
    return select;
  }

  private static boolean sortsByOtherValues(SqlSelect select) {
    for (SqlNode term : Objects.requireNonNullElse(select.getOrderList(), SqlNodeList.EMPTY)) {
      SqlNode directed = ((SqlCall) term).operand(0);
      SqlNode value =
          directed.getKind() == SqlKind.DESCENDING ? ((SqlCall) directed).operand(0) : directed;
      if (select.getSelectList().stream()
          .noneMatch(item -> SqlUtil.stripAs(item).equalsDeep(value, Litmus.IGNORE))) {
        return true;
      }
    }
    return false;
  }

  private static SqlNode withItems(Restatement statement, SqlNode body) {
    List<SqlNode> items = new ArrayList<>(statement.queries.withItems());
    SqlNode query = items.isEmpty() ? body : new SqlWith(Nodes.POS, Nodes.list(items), body);
    SqlNode declaration = statement.parameters.declaration(query);
    if (declaration == null) {
      return query;
    }
    items.add(0, Nodes.withItem("$parameters", declaration));
    return new SqlWith(Nodes.POS, Nodes.list(items), body);
  }
}
