package org.patois.typing;

import com.google.common.base.Ascii;
import java.util.Arrays;
import java.util.List;
import org.patois.concurrency.Isolation;
import org.patois.error.SqlState;
import org.patois.session.Setting;

/** The settings that tell a transaction's mode. An engine that has them declares {@link #ALL}. */
public final class TransactionSettings {
  public static final Setting<Isolation> DEFAULT_ISOLATION =
      isolation("default_transaction_isolation");
  public static final Setting<Boolean> DEFAULT_READ_ONLY = flag("default_transaction_read_only");
  public static final Setting<Boolean> DEFAULT_DEFERRABLE = flag("default_transaction_deferrable");

  /** The transaction holds the values of these three, so that BEGIN outdates no plan. */
  public static final Setting<Isolation> ISOLATION = isolation("transaction_isolation");

  public static final Setting<Boolean> READ_ONLY = flag("transaction_read_only");
  public static final Setting<Boolean> DEFERRABLE = flag("transaction_deferrable");

  public static final List<Setting<?>> ALL =
      List.of(
          DEFAULT_ISOLATION,
          DEFAULT_READ_ONLY,
          DEFAULT_DEFERRABLE,
          ISOLATION,
          READ_ONLY,
          DEFERRABLE);

  private TransactionSettings() {}

  private static Setting<Boolean> flag(String name) {
    return Setting.flag(name, false, "on", "off");
  }

  private static Setting<Isolation> isolation(String name) {
    return new Setting<>(
        name,
        Isolation.READ_COMMITTED,
        (text, old) ->
            Arrays.stream(Isolation.values())
                .filter(level -> Ascii.equalsIgnoreCase(level.toString(), text))
                .findFirst()
                .orElseThrow(
                    () ->
                        SqlState.INVALID_PARAMETER_VALUE.error(
                            "invalid value for parameter \"%s\": \"%s\"", name, text)),
        Isolation::toString);
  }
}
