package org.patois.engine;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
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
import org.patois.plan.LockRows;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;
import org.patois.rules.Optimizer;
import org.patois.session.Session;
import org.patois.type.DataType;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Parameters;
import org.patois.validate.DialectValidator;
import org.patois.validate.Validated;

/** Takes text to compiled plans for one connection, and keeps the recent ones. */
final class Pipeline {
  private static final int CACHED_CHARACTERS = 500_000;

  /** Each script weighs at least this, which bounds their number too. */
  private static final int LEAST_WEIGHT = 2_000;

  final Dialect dialect;
  final Session session;
  final DialectValidator validator;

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
  }

  Pipeline(
      Dialect dialect,
      Session session,
      Options options,
      HostTable.Finder hosts,
      Supplier<Catalog> current) {
    this.dialect = dialect;
    this.session = session;

    this.hosts = hosts;
    this.options = options;
    this.validator = new DialectValidator(dialect, () -> environment(current.get()));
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

  CompiledPlan compile(ParsedStatement statement, Catalog catalog, Arguments arguments) {
    List<DataType> parameters = statement.typesFor(arguments);
    CompiledPlan plan = statement.plan();
    if (plan == null
        || plan.assumptions() == null
        || !plan.assumptions().hold(catalog, session, parameters)) {
      plan =
          DeepStack.call(
              statement.likelyDeep(),
              session,
              () -> plan(statement, catalog, parameters, arguments));
      statement.remember(plan);
    }
    return plan;
  }

  private CompiledPlan plan(
      ParsedStatement statement, Catalog catalog, List<DataType> parameters, Arguments arguments) {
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
    return compile(
        validated,
        timeless
            ? new CompiledPlan.Assumptions(catalog, session.settings(), List.copyOf(parameters))
            : null);
  }

  private boolean readsHost(Validated validated) {
    return hosts != HostTable.Finder.NONE
        && Plans.contains(
            validated.plan(),
            node -> node instanceof TableRead scan && scan.relation instanceof HostTable);
  }

  CompiledPlan compile(Validated validated, CompiledPlan.@Nullable Assumptions assumptions) {
    Backend backend = options.backend();
    if (backend != null && (validated.modifies() || LockRows.isIn(validated.plan()))) {
      backend = null;
    }
    RelNode optimized = backend == null ? optimizer.optimize(validated.plan()) : validated.plan();
    return new CompiledPlan(
        validated,
        optimized,
        backend == null
            ? compiler().compile(optimized)
            : backend.compile(optimized, dialect, session),
        readsHost(validated) && !validated.modifies() && !LockRows.isIn(validated.plan()),
        assumptions);
  }

  PlanCompiler compiler() {
    return new PlanCompiler(dialect, options.alwaysGenerate());
  }
}
