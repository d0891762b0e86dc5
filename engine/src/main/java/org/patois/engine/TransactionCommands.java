package org.patois.engine;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.SchemaObject;
import org.patois.concurrency.TransactionMode;
import org.patois.error.Problem;
import org.patois.error.SqlState;
import org.patois.profile.Profile;
import org.patois.profile.Switch;
import org.patois.session.Session;
import org.patois.session.Setting;
import org.patois.syntax.Command;
import org.patois.typing.TransactionSettings;

/** Runs the statements that begin, steer and end a transaction. */
final class TransactionCommands {
  private final Engine engine;
  private final Transaction transaction;

  TransactionCommands(Engine engine) {
    this.engine = engine;
    this.transaction = engine.transaction;
  }

  private Profile profile() {
    return engine.dialect().profile();
  }

  void run(Command.Transaction command) {
    Command.Step step = command.step();
    boolean lenient = profile().has(Switch.LENIENT_TRANSACTIONS);
    if (transaction.hasFailed()
        && step != Command.Step.COMMIT
        && step != Command.Step.ROLLBACK
        && step != Command.Step.ROLLBACK_TO) {
      throw Engine.aborted();
    }
    switch (step) {
      case BEGIN, BEGIN_WRITING -> {
        if (transaction.isOpen() && !lenient) {
          throw profile().error(Problem.NESTED_TRANSACTION);
        } else if (step == Command.Step.BEGIN_WRITING) {
          transaction.write();
        }
        transaction.setMode(command.mode());
        transaction.begin();
      }
      case SET_MODE -> transaction.setMode(command.mode());
      case SET_DEFAULT_MODE -> setDefaults(command.mode());
      case COMMIT, ROLLBACK -> {
        if (!transaction.isOpen() && !lenient) {
          throw profile().error(Problem.NO_TRANSACTION, step, Ascii.toLowerCase(step.name()));
        } else if (step == Command.Step.COMMIT && !transaction.hasFailed()) {
          engine.commit();
        } else {
          engine.end(false);
        }
      }
      default -> savepoint(step, command.savepoint());
    }
  }

  private void setDefaults(TransactionMode mode) {
    setDefault(TransactionSettings.DEFAULT_ISOLATION, mode.isolation());
    setDefault(TransactionSettings.DEFAULT_READ_ONLY, mode.readOnly());
    setDefault(TransactionSettings.DEFAULT_DEFERRABLE, mode.deferrable());
  }

  /** Pools set the same value again and again, which should not outdate the plans. */
  private <T> void setDefault(Setting<T> setting, @Nullable T value) {
    Session session = engine.session();
    if (value != null && (transaction.isOpen() || !value.equals(session.get(setting)))) {
      transaction.configure(() -> session.assign(setting, value), false);
    }
  }

  /** Sets a setting that is part of the transaction's mode; false for any other. Null resets. */
  boolean set(Setting<?> setting, @Nullable String text) {
    TransactionMode mode =
        new TransactionMode(
            valueIf(TransactionSettings.ISOLATION, setting, text),
            valueIf(TransactionSettings.READ_ONLY, setting, text),
            valueIf(TransactionSettings.DEFERRABLE, setting, text));
    transaction.setMode(mode);
    return !mode.equals(TransactionMode.UNCHANGED);
  }

  @SuppressWarnings("ReferenceEquality")
  private static <T> @Nullable T valueIf(Setting<T> part, Setting<?> given, @Nullable String text) {
    if (part == given && text == null) {
      throw SqlState.FEATURE_NOT_SUPPORTED.error("parameter \"%s\" cannot be reset", part.name());
    }
    return part == given ? part.parser().apply(requireNonNull(text), part.initial()) : null;
  }

  private void savepoint(Command.Step step, String written) {
    String name = profile().nameKey(written);
    if (!transaction.isOpen() && profile().has(Switch.ERROR_ABORTS_TRANSACTION)) {
      throw profile().error(Problem.NO_TRANSACTION, "SAVEPOINT", "");
    } else if (step == Command.Step.SAVEPOINT) {
      transaction.save(name);
    } else if (!transaction.hasSavepoint(name)) {
      throw profile().error(Problem.NO_SUCH_SAVEPOINT, written);
    } else if (step == Command.Step.ROLLBACK_TO) {
      transaction.rollBackTo(name);
    } else if (transaction.wasOpenedBy(name)) {
      engine.commit();
    } else {
      transaction.release(name);
    }
  }

  /** A lock that was waited for may find another object under the name, or none. */
  void lock(Command.Lock command) {
    if (!transaction.isOpen() && !engine.isGrouped()) {
      throw profile().error(Problem.NO_TRANSACTION, "LOCK TABLE", "");
    }
    for (SqlIdentifier name : command.tables()) {
      List<SchemaObject> locked = List.of();
      for (List<SchemaObject> found = find(name); !found.equals(locked); found = find(name)) {
        found.forEach(
            object -> transaction.workspace.lock(object, command.mode(), command.waiting()));
        locked = found;
      }
    }
  }

  private List<SchemaObject> find(SqlIdentifier name) {
    return engine.pipeline.validator.lockable(
        name, engine.pipeline.environment(transaction.catalog()));
  }
}
