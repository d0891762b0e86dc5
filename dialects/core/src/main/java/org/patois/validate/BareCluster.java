package org.patois.validate;

import java.lang.reflect.Field;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.metadata.JaninoRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.jspecify.annotations.Nullable;

/**
 * A cluster for plans that only our own rules and operators see. It has traits, and metadata for
 * EXPLAIN, but no planner, type factory or builder of expressions.
 *
 * <p>Each of Calcite's nodes must have a cluster. But the only constructor loads all the standard
 * operators and metadata, some 700 classes, and no subclass can be written. So this one is made
 * without a constructor, as deserializers make objects.
 */
final class BareCluster {
  private BareCluster() {}

  /** Null on a JVM, or with a release of Calcite, that does not allow it. */
  static @Nullable RelOptCluster create() {
    try {
      Class<?> unsafe = Class.forName("sun.misc.Unsafe");
      RelOptCluster cluster =
          (RelOptCluster)
              unsafe
                  .getMethod("allocateInstance", Class.class)
                  .invoke(field(unsafe, "theUnsafe").get(null), RelOptCluster.class);
      field(RelOptCluster.class, "emptyTraitSet").set(cluster, RelTraitSet.createEmpty());
      cluster.setMetadataQuerySupplier(Metadata::query);
      return cluster;
    } catch (ReflectiveOperationException | RuntimeException e) {
      return null;
    }
  }

  private static Field field(Class<?> owner, String name) throws NoSuchFieldException {
    Field field = owner.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }

  /** Apart, so that its classes are loaded only for EXPLAIN. */
  private static final class Metadata {
    static RelMetadataQuery query() {
      return new RelMetadataQuery(JaninoRelMetadataProvider.DEFAULT);
    }
  }
}
