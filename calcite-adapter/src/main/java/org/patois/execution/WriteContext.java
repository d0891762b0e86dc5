package org.patois.execution;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.patois.catalog.Catalog;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.TableDefinition;
import org.patois.session.Session;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.validate.Relationship;

/** What a connection's writing statements share: compiled constraints, and checks for COMMIT. */
public final class WriteContext {
  final Dialect dialect;
  final Session session;

  /** The tables whose deferred foreign keys may be broken. */
  final Set<SchemaObject.Identity> deferred = new HashSet<>();

  private final Function<Catalog, Environment> environments;
  private final Map<TableDefinition, RowRules> rules = new HashMap<>();
  private final Map<TableDefinition, List<Relationship>> children = new HashMap<>();
  private Catalog cachedFor = Catalog.EMPTY;

  public WriteContext(
      Dialect dialect, Session session, Function<Catalog, Environment> environments) {
    this.dialect = dialect;
    this.session = session;
    this.environments = environments;
  }

  private void use(Catalog catalog) {
    if (catalog != cachedFor) {
      rules.clear();
      children.clear();
      cachedFor = catalog;
    }
  }

  RowRules rules(TableDefinition table, Catalog catalog) {
    use(catalog);
    return rules.computeIfAbsent(table, key -> new RowRules(key, dialect));
  }

  Relationship resolve(TableDefinition child, TableDefinition.ForeignKey key, Catalog catalog) {
    Environment environment = environments.apply(catalog);
    return Relationship.resolve(child, key, environment.namespace(), dialect.typing(environment));
  }

  /** The foreign keys that refer to a table. */
  public List<Relationship> childrenOf(TableDefinition parent, Catalog catalog) {
    use(catalog);
    return children.computeIfAbsent(
        parent,
        table -> {
          Namespace namespace = environments.apply(catalog).namespace();
          List<Relationship> links = new ArrayList<>();
          for (TableDefinition child : namespace.all(TableDefinition.class)) {
            child.foreignKeys().stream()
                .filter(key -> Relationship.parent(child, key, namespace) == table)
                .forEach(key -> links.add(resolve(child, key, catalog)));
          }
          return links;
        });
  }

  public boolean hasDeferredChecks() {
    return !deferred.isEmpty();
  }

  public void endTransaction() {
    deferred.clear();
  }
}
