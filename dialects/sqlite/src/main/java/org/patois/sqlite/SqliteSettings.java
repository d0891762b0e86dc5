package org.patois.sqlite;

import com.google.common.base.Ascii;
import com.google.common.primitives.Longs;
import org.apache.calcite.rex.RexNode;
import org.patois.intrinsic.CoreLibrary;
import org.patois.plan.Exprs;
import org.patois.profile.Choice;
import org.patois.profile.Profile;
import org.patois.session.Session;
import org.patois.sqlite.text.Patterns;
import org.patois.typing.SettingRules;
import org.patois.typing.TypeSystem;

/** SQLite's habits with pragmas. */
final class SqliteSettings implements SettingRules {
  @Override
  public void prepare(Session session, Profile profile) {
    if ("sensitive".equals(profile.choices().get(Choice.LIKE_CASE))) {
      session.set(Patterns.CASE_SENSITIVE_LIKE, "on");
    }
  }

  /** The manual says so under "PRAGMA foreign_keys". */
  @Override
  public boolean isFixedInTransaction(String name) {
    return Ascii.equalsIgnoreCase(name, CoreLibrary.FOREIGN_KEYS.name());
  }

  @Override
  public boolean answersChange(String name) {
    return Ascii.equalsIgnoreCase(name, BusyTimeout.SETTING.name());
  }

  @Override
  public RexNode shown(String text, TypeSystem.BasicTypes types) {
    Long number = Longs.tryParse(text);
    return number == null
        ? Exprs.constant(text, types.text())
        : Exprs.constant(number, types.integer());
  }
}
