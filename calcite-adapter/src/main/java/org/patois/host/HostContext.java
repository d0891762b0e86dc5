package org.patois.host;

import com.google.common.base.Suppliers;
import com.google.common.collect.Maps;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TimeZone;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.rel.type.TimeFrames;
import org.apache.calcite.schema.SchemaPlus;
import org.jspecify.annotations.Nullable;
import org.patois.interop.Interop;
import org.patois.session.Session;
import org.patois.session.Setting;

/** What a host's table may ask for while it is read. */
public final class HostContext implements DataContext {
  /** The context of the stock statement that a session serves. No statement can name this. */
  private static final Setting<Optional<DataContext>> OUTER =
      new Setting<>("outer context", Optional.empty(), (text, old) -> old, outer -> "");

  private static final Map<String, Variable> VARIABLES =
      Maps.uniqueIndex(List.of(Variable.values()), variable -> variable.camelName);

  /** What Calcite calls the user of every connection. */
  private static final String USER = "sa";

  private final SchemaPlus root;
  private final JavaTypeFactory types;
  private final Map<String, ? extends @Nullable Object> stashed;
  private final Supplier<TimeZone> zone;
  private final long now;
  private final @Nullable DataContext outer;
  final AtomicBoolean cancelled = new AtomicBoolean();

  /** Takes the map in which Calcite's generated code stashes objects. */
  HostContext(
      HostSchema schema,
      Session session,
      JavaTypeFactory types,
      Map<String, ? extends @Nullable Object> stashed) {
    this.root = schema.root;
    this.types = types;
    this.stashed = stashed;
    this.outer = session.get(OUTER).orElse(null);
    // Not every zone has a form in Java, and few tables ask for it.
    this.zone =
        Suppliers.memoize(() -> Interop.of(schema.dialect).timeZone(schema.dialect, session));
    this.now = session.statementStart().toEpochMilli();
  }

  /** Gives the tables that a session reads the zone, user and clock of a stock statement. */
  public static void inherit(Session session, DataContext outer) {
    session.assign(OUTER, Optional.of(outer));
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
    return outer == null ? Linq4j.DEFAULT_PROVIDER : outer.getQueryProvider();
  }

  @Override
  public @Nullable Object get(String name) {
    if (stashed.containsKey(name)) {
      return stashed.get(name);
    }
    Variable variable = VARIABLES.get(name);
    if (variable == Variable.CANCEL_FLAG) {
      return cancelled;
    } else if (outer != null) {
      return outer.get(name);
    }
    return variable == null ? null : ofSession(variable);
  }

  /** Calcite wants each clock as it reads in its zone. */
  private @Nullable Object ofSession(Variable variable) {
    return switch (variable) {
      case UTC_TIMESTAMP -> now;
      case CURRENT_TIMESTAMP, LOCAL_TIMESTAMP -> now + zone.get().getOffset(now);
      case SYS_TIMESTAMP -> now + TimeZone.getDefault().getOffset(now);
      case TIME_ZONE -> zone.get();
      case USER -> USER;
      case SYSTEM_USER -> System.getProperty("user.name");
      case LOCALE -> Locale.ROOT;
      case TIME_FRAME_SET -> TimeFrames.CORE;
      default -> null;
    };
  }
}
