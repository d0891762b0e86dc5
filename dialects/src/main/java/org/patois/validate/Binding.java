package org.patois.validate;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.profile.Family;
import org.patois.profile.Profile;
import org.patois.typing.Dialect;
import org.patois.typing.Environment;
import org.patois.typing.Typing;

/** The validation of one statement. */
final class Binding {
  final RelOptCluster cluster;
  final Dialect dialect;
  final Profile profile;
  final Environment environment;
  final Typing typing;
  final boolean sqlite;
  final boolean cockroach;

  /** The whole statement, where it is a query or data change. */
  @Nullable SqlNode statement;

  /** The views and functions whose definitions are being expanded. */
  final Set<SchemaObject> expanding = Collections.newSetFromMap(new IdentityHashMap<>());

  Binding(RelOptCluster cluster, Dialect dialect, Environment environment) {
    this.cluster = cluster;
    this.dialect = dialect;
    this.profile = dialect.profile();
    this.environment = environment;
    this.typing = dialect.typing(environment);
    this.sqlite = profile.family() == Family.SQLITE;
    this.cockroach = profile.family() == Family.COCKROACHDB;
  }

  Namespace namespace() {
    return environment.namespace();
  }

  /** The scope around a statement, in which nothing is visible. */
  Scope root() {
    return Scope.root(this);
  }

  SqlError error(Problem problem, @Nullable Object... arguments) {
    return profile.error(problem, arguments);
  }

  static SqlError at(SqlNode node, SqlError error) {
    SqlParserPos pos = node.getParserPosition();
    return error.at(pos.getLineNum(), pos.getColumnNum());
  }

  /** Runs a step, and gives its errors the place of a node. */
  static <T> T within(SqlNode node, Supplier<T> step) {
    try {
      return step.get();
    } catch (SqlError e) {
      throw at(node, e);
    }
  }
}
