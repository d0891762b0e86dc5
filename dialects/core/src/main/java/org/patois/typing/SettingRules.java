package org.patois.typing;

import java.time.ZoneId;
import org.apache.calcite.rex.RexNode;
import org.patois.plan.Exprs;
import org.patois.profile.Profile;
import org.patois.session.Session;

/** How an engine treats the settings of a session. */
public interface SettingRules {
  /** Sets what a profile's choices mean for a new session. */
  default void prepare(Session session, Profile profile) {}

  /** Whether a name that no library declares may be given a value all the same. */
  default boolean isCustom(String name) {
    return false;
  }

  /** Whether setting this does nothing while a transaction is open. */
  default boolean isFixedInTransaction(String name) {
    return false;
  }

  /** Whether the statement that changes a setting gives its new value as a row. */
  default boolean answersChange(String name) {
    return false;
  }

  /** A setting's text as the constant that a statement shows. */
  default RexNode shown(String text, TypeSystem.BasicTypes types) {
    return Exprs.constant(text, types.text());
  }

  /** The text that sets a session's time zone. */
  default String spell(ZoneId zone) {
    return zone.getId();
  }
}
