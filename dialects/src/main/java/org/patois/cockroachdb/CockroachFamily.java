package org.patois.cockroachdb;

import java.util.List;
import org.patois.client.Client;
import org.patois.cockroachdb.interop.CockroachInterop;
import org.patois.cockroachdb.parse.CockroachSyntax;
import org.patois.cockroachdb.typing.CockroachTypeSystem;
import org.patois.cockroachdb.validate.CockroachBindingRules;
import org.patois.function.Library;
import org.patois.interop.Interop;
import org.patois.parse.Syntax;
import org.patois.postgresql.PostgresFamily;
import org.patois.profile.Profile;
import org.patois.typing.SettingRules;
import org.patois.typing.TypeSystem;
import org.patois.validate.BindingRules;

/**
 * CockroachDB 19.2. It has PostgreSQL's names for schemas, and its wordings where it lacks its own.
 */
public class CockroachFamily extends PostgresFamily {
  private static final long serialVersionUID = 1L;
  private static final TypeSystem TYPE_SYSTEM = new CockroachTypeSystem();
  private static final Syntax SYNTAX = new CockroachSyntax();
  private static final Interop INTEROP = new CockroachInterop();
  private static final BindingRules BINDING_RULES = new CockroachBindingRules();

  @Override
  public String key() {
    return "cockroachdb";
  }

  @Override
  public List<String> profiles() {
    return List.of("cockroachdb");
  }

  @Override
  public boolean checksDatabaseNames() {
    return false;
  }

  @Override
  public Syntax syntax() {
    return SYNTAX;
  }

  @Override
  public TypeSystem typeSystem() {
    return TYPE_SYSTEM;
  }

  @Override
  public SettingRules settingRules() {
    return new CockroachSettings();
  }

  @Override
  public BindingRules bindingRules() {
    return BINDING_RULES;
  }

  @Override
  public Client client(Profile profile, Library library) {
    return new CockroachClient(profile, library);
  }

  @Override
  public Interop interop() {
    return INTEROP;
  }
}
