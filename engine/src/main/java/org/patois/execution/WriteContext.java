package org.patois.execution;

import com.google.common.collect.Lists;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Catalog;
import org.patois.catalog.Namespace;
import org.patois.catalog.TableDefinition;
import org.patois.session.Session;
import org.patois.transaction.Workspace;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.validate.definition.Relationship;

/** What a connection's writing statements share: compiled constraints, and checks for COMMIT. */
public final class WriteContext {
  public final DeferredChecks deferred = new DeferredChecks(this);
  final Dialect dialect;
  final Session session;
  final Workspace workspace;
  private final Function<Catalog, Environment> environments;
  private final Map<TableDefinition, RowRules> rules = new HashMap<>();
  private final Map<TableDefinition, List<Link>> parents = new HashMap<>();
  private final Map<TableDefinition, List<Link>> children = new HashMap<>();
  private Catalog cachedFor = Catalog.EMPTY;

  public WriteContext(
      Dialect dialect,
      Session session,
      Workspace workspace,
      Function<Catalog, Environment> environments) {
    this.workspace = workspace;
    this.dialect = dialect;
    this.session = session;
    this.environments = environments;
  }

  private void use(Catalog catalog) {
    if (catalog != cachedFor) {
      rules.clear();
      parents.clear();
      children.clear();
      cachedFor = catalog;
    }
  }

  RowRules rules(TableDefinition table, Catalog catalog) {
    use(catalog);
    return rules.computeIfAbsent(table, key -> new RowRules(key, dialect));
  }

  /**
   * A table's foreign keys. One that matches nothing is left out: validation refuses the statements
   * that need it.
   */
  List<Link> linksFrom(TableDefinition child, Catalog catalog) {
    use(catalog);
    return parents.computeIfAbsent(
        child,
        table -> {
          Environment environment = environments.apply(catalog);
          return table.foreignKeys().stream()
              .flatMap(
                  key ->
                      Relationship.find(
                          table, key, environment.namespace(), dialect.typing(environment))
                          .stream())
              .map(Link::new)
              .toList();
        });
  }

  @Nullable Link link(TableDefinition child, TableDefinition.ForeignKey key, Catalog catalog) {
    return linksFrom(child, catalog).stream()
        .filter(link -> link.relationship.key() == key)
        .findFirst()
        .orElse(null);
  }

  /** The foreign keys that refer to a table, in the order in which they act. */
  List<Link> linksTo(TableDefinition parent, Catalog catalog) {
    use(catalog);
    return children.computeIfAbsent(
        parent,
        table -> {
          Namespace namespace = environments.apply(catalog).namespace();
          List<Link> links =
              namespace.all(TableDefinition.class).stream()
                  .filter(
                      child ->
                          child.foreignKeys().stream()
                              .anyMatch(key -> Relationship.parent(child, key, namespace) == table))
                  .flatMap(child -> linksFrom(child, catalog).stream())
                  .filter(link -> link.relationship.parent() == table)
                  .sorted(Comparator.comparingLong(link -> link.relationship.key().number()))
                  .toList();
          return !links.isEmpty() && links.get(0).relationship.actsAtOnce()
              ? Lists.reverse(links)
              : links;
        });
  }

  /** The tables that refer to one. */
  public List<TableDefinition> childrenOf(TableDefinition parent, Catalog catalog) {
    return linksTo(parent, catalog).stream().map(link -> link.relationship.child()).toList();
  }
}
