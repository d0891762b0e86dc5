package org.patois.postgresql;

import java.util.List;
import org.patois.client.Client;
import org.patois.function.Library;
import org.patois.interop.Interop;
import org.patois.parse.Syntax;
import org.patois.postgresql.client.PostgresClient;
import org.patois.postgresql.interop.PostgresInterop;
import org.patois.postgresql.parse.PostgresSyntax;
import org.patois.postgresql.typing.PostgresTypeSystem;
import org.patois.postgresql.validate.PostgresBindingRules;
import org.patois.profile.Profile;
import org.patois.spi.DialectFamily;
import org.patois.typing.SettingRules;
import org.patois.typing.TransactionRules;
import org.patois.typing.TypeSystem;
import org.patois.validate.BindingRules;

/** PostgreSQL 17. */
public class PostgresFamily extends DialectFamily {
  private static final long serialVersionUID = 1L;

  @Override
  public String key() {
    return "postgresql";
  }

  @Override
  public List<String> profiles() {
    return List.of("postgresql", "postgresql-8.2");
  }

  @Override
  public String sharedSchemaName() {
    return "public";
  }

  @Override
  public String temporarySchemaName() {
    return "pg_temp";
  }

  @Override
  public boolean checksDatabaseNames() {
    return true;
  }

  @Override
  public Syntax syntax() {
    return new PostgresSyntax();
  }

  @Override
  public TypeSystem typeSystem() {
    return new PostgresTypeSystem();
  }

  @Override
  public TransactionRules transactionRules() {
    return new PostgresTransactions();
  }

  @Override
  public SettingRules settingRules() {
    return new PostgresSettings();
  }

  @Override
  public BindingRules bindingRules() {
    return new PostgresBindingRules();
  }

  @Override
  public Client client(Profile profile, Library library) {
    return new PostgresClient(profile, library);
  }

  @Override
  public Interop interop() {
    return new PostgresInterop();
  }
}
