package org.patois.postgresql;

import java.time.ZoneId;
import java.time.ZoneOffset;
import org.patois.typing.SettingRules;

/** PostgreSQL's habits with settings. */
public class PostgresSettings implements SettingRules {
  /** Any name with a dot is a placeholder: see the manual's "Customized Options". */
  @Override
  public boolean isCustom(String name) {
    return name.contains(".");
  }

  /** An offset goes as an interval, because in a zone's name POSIX reverses its sign. */
  @Override
  public String spell(ZoneId zone) {
    return zone.normalized() instanceof ZoneOffset offset
        ? "interval '" + offset.getTotalSeconds() + " seconds'"
        : zone.getId();
  }
}
