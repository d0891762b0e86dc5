package org.patois.host;

import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.rel.type.TimeFrames;
import org.apache.calcite.schema.SchemaPlus;
import org.jspecify.annotations.Nullable;

/** What a host's table may ask for while it is read. */
final class HostContext implements DataContext {
  private final SchemaPlus root;
  private final JavaTypeFactory types;
  private final Map<String, Object> variables;
  final AtomicBoolean cancelled = new AtomicBoolean();

  /** Takes the objects that Calcite's generated code has stashed. */
  HostContext(SchemaPlus root, JavaTypeFactory types, Map<String, Object> stashed) {
    this.root = root;
    this.types = types;
    this.variables = new HashMap<>(stashed);
    long now = System.currentTimeMillis();
    Stream.of(
            Variable.UTC_TIMESTAMP,
            Variable.CURRENT_TIMESTAMP,
            Variable.LOCAL_TIMESTAMP,
            Variable.SYS_TIMESTAMP)
        .forEach(clock -> variables.put(clock.camelName, now));
    variables.put(Variable.TIME_ZONE.camelName, TimeZone.getTimeZone(ZoneOffset.UTC));
    variables.put(Variable.LOCALE.camelName, Locale.ROOT);
    variables.put(Variable.TIME_FRAME_SET.camelName, TimeFrames.CORE);
    variables.put(Variable.CANCEL_FLAG.camelName, cancelled);
  }

  @Override
  public SchemaPlus getRootSchema() {
    return root;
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
    return variables.get(name);
  }
}
