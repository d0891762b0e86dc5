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
import org.patois.typing.TransactionRules;
import org.patois.typing.TypeSystem;
import org.patois.validate.BindingRules;

/**
 * CockroachDB 19.2. It has PostgreSQL's names for schemas, and its wordings where it lacks its own.
 */
public class CockroachFamily extends PostgresFamily {
  private static final long serialVersionUID = 1L;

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
    return new CockroachSyntax();
  }

  @Override
  public TypeSystem typeSystem() {
    return new CockroachTypeSystem();
  }

  @Override
  public TransactionRules transactionRules() {
    return new CockroachTransactions();
  }

  @Override
  public SettingRules settingRules() {
    return new CockroachSettings();
  }

  @Override
  public BindingRules bindingRules() {
    return new CockroachBindingRules();
  }

  @Override
  public Client client(Profile profile, Library library) {
    return new CockroachClient(profile, library);
  }

  @Override
  public Interop interop() {
    return new CockroachInterop();
  }
}
