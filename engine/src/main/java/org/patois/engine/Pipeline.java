package org.patois.engine;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlNodeList;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Catalog;
import org.patois.catalog.HostTable;
import org.patois.catalog.Namespace;
import org.patois.execution.PlanCompiler;
import org.patois.intrinsic.CoreLibrary;
import org.patois.parse.DialectParser;
import org.patois.parse.ParseOptions;
import org.patois.plan.Expr;
import org.patois.plan.LockRows;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;
import org.patois.rules.Costing;
import org.patois.rules.Optimizer;
import org.patois.session.Session;
import org.patois.storage.Snapshot;
import org.patois.type.DataType;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Parameters;
import org.patois.validate.Analyzer;
import org.patois.validate.Validated;

/** Takes text to compiled plans for one connection, and keeps the recent ones. */
final class Pipeline {
  private static final int CACHED_CHARACTERS = 500_000;

  /** Each script weighs at least this, which bounds their number too. */
  private static final int LEAST_WEIGHT = 2_000;

  final Dialect dialect;
  final Session session;
  final Analyzer validator;

  private final String temporarySchema =
      "temp-" + System.identityHashCode(this) + "-" + System.nanoTime();
  final HostTable.Finder hosts;
  private final Options options;
  private final Optimizer optimizer;
  private final Map<Source, Script> scripts = new LinkedHashMap<>(16, 0.75f, true);
  private int cachedWeight;

  private record Source(String text, ParseOptions options) {
    int weight() {
      return Math.max(LEAST_WEIGHT, text.length());
    }

    /**
     * Written out because a record's own methods are slow to link, and every statement needs this.
     */
    @Override
    public int hashCode() {
      return text.hashCode();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Source that && text.equals(that.text) && options.equals(that.options);
    }
  }

  Pipeline(Dialect dialect, Session session, Options options, HostTable.Finder hosts) {
    this.dialect = dialect;
    this.session = session;

    this.hosts = hosts;
    this.options = options;
    this.validator =
        hosts == HostTable.Finder.NONE && options.backend() == null
            ? Analyzer.forOwnOperators(dialect)
            : Analyzer.forCalcite(dialect);
    this.optimizer =
        new Optimizer(
            dialect,
            session,
            options.rules(),
            options.pushdown() && hosts != HostTable.Finder.NONE);
  }

  Environment environment(Catalog catalog) {
    return environment(catalog, Parameters.unknown(0));
  }

  Environment environment(Catalog catalog, Parameters parameters) {
    return new Environment(
        session, new Namespace(catalog, dialect.profile(), temporarySchema, hosts), parameters);
  }

  Script parse(String text, boolean questionMarks) {
    Source source =
        new Source(
            text, new ParseOptions(!session.get(CoreLibrary.STANDARD_STRINGS), questionMarks));
    Script script = scripts.get(source);
    if (script == null) {
      script = DeepStack.call(DeepStack.isLong(text), session, () -> read(source));
      scripts.put(source, script);
      cachedWeight += source.weight();
      for (Iterator<Source> oldest = scripts.keySet().iterator();
          cachedWeight > CACHED_CHARACTERS;
          oldest.remove()) {
        cachedWeight -= oldest.next().weight();
      }
    }
    return script;
  }

  private Script read(Source source) {
    DialectParser parser = new DialectParser(source.text, dialect.profile(), source.options);
    SqlNodeList parsed = parser.parseSqlStmtList();
    boolean likelyDeep = parsed.size() == 1 && DeepStack.isLong(source.text);
    List<ParsedStatement> statements =
        parsed.stream().map(syntax -> new ParsedStatement(syntax, likelyDeep)).toList();
    return new Script(source.text, statements, parser.parameterCount());
  }

  CompiledPlan compile(ParsedStatement statement, Snapshot snapshot, Arguments arguments) {
    List<DataType> parameters = statement.typesFor(arguments);
    CompiledPlan plan = statement.plan();
    if (plan == null
        || plan.assumptions() == null
        || !plan.assumptions().hold(snapshot, session, parameters)) {
      plan =
          DeepStack.call(
              statement.likelyDeep(),
              session,
              () -> plan(statement, snapshot, parameters, arguments));
      statement.remember(plan);
    }
    return plan;
  }

  private CompiledPlan plan(
      ParsedStatement statement,
      Snapshot snapshot,
      List<DataType> parameters,
      Arguments arguments) {
    Catalog catalog = snapshot.catalog();
    long observed = session.observations();
    Parameters uses = new Parameters(parameters);
    Validated validated = validator.analyze(statement.syntax, environment(catalog, uses));
    uses.checkUses();
    // A host's tables may change unseen, and can be given only constants, so such a plan runs once.
    boolean readsHost = readsHost(validated);
    boolean timeless = session.observations() == observed && !readsHost;
    if (readsHost) {
      validated = validated.with(Optimizer.withValues(validated.plan(), arguments.values()));
    }
    return compile(validated, snapshot, timeless ? List.copyOf(parameters) : null, true);
  }

  private boolean readsHost(Validated validated) {
    return hosts != HostTable.Finder.NONE
        && Plans.contains(
            validated.plan(),
            node -> node instanceof TableRead scan && scan.relation instanceof HostTable);
  }

  /** A plan that is not kept. */
  CompiledPlan compile(Validated validated, Snapshot snapshot) {
    return compile(validated, snapshot, null, true);
  }

  /** Takes the types of the parameters if the plan may be kept. */
  private CompiledPlan compile(
      Validated validated, Snapshot snapshot, @Nullable List<DataType> parameters, boolean bold) {
    boolean streams = readsHost(validated) && onlyReads(validated);
    Backend backend = options.backend() != null && onlyReads(validated) ? options.backend() : null;
    TableSizes sizes = new TableSizes(snapshot);
    Costing costing = new Costing(sizes, session, () -> bold && !streams && mayRunTwice(validated));
    RelNode optimized =
        backend == null ? optimizer.optimize(validated.plan(), costing) : validated.plan();
    sizes.close();
    return new CompiledPlan(
        validated,
        optimized,
        backend == null
            ? compiler().compile(optimized)
            : backend.compile(optimized, dialect, session),
        streams,
        parameters == null
            ? null
            : new CompiledPlan.Assumptions(
                snapshot.catalog(), session.settings(), parameters, sizes),
        costing.hasRisked()
            ? now -> DeepStack.call(false, session, () -> compile(validated, now, null, false))
            : null);
  }

  private static boolean onlyReads(Validated validated) {
    return !validated.modifies() && !LockRows.isIn(validated.plan());
  }

  private static boolean mayRunTwice(Validated validated) {
    return onlyReads(validated) && !Plans.has(validated.plan(), Expr.Trait.VOLATILE);
  }

  PlanCompiler compiler() {
    return new PlanCompiler(dialect, options.codegen(), options.threads());
  }
}
