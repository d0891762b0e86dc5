package org.patois.sqlite;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.patois.client.Client;
import org.patois.function.Library;
import org.patois.interop.Interop;
import org.patois.parse.Syntax;
import org.patois.profile.Choice;
import org.patois.profile.Profile;
import org.patois.spi.DialectFamily;
import org.patois.sqlite.client.SqliteClient;
import org.patois.sqlite.interop.SqliteInterop;
import org.patois.sqlite.parse.SqliteSyntax;
import org.patois.sqlite.typing.SqliteTypeSystem;
import org.patois.sqlite.validate.SqliteBindingRules;
import org.patois.typing.SettingRules;
import org.patois.typing.TransactionRules;
import org.patois.typing.TypeSystem;
import org.patois.validate.BindingRules;

/** SQLite 3.54. */
public class SqliteFamily extends DialectFamily {
  private static final long serialVersionUID = 1L;

  @Override
  public String key() {
    return "sqlite";
  }

  @Override
  public List<String> profiles() {
    return List.of("sqlite", "qdb");
  }

  @Override
  public String sharedSchemaName() {
    return "main";
  }

  @Override
  public String temporarySchemaName() {
    return "temp";
  }

  @Override
  public @Nullable String objectionTo(Choice choice) {
    return choice == Choice.NAN_ORDER ? "SQLite has no NaN" : null;
  }

  @Override
  public Syntax syntax() {
    return new SqliteSyntax();
  }

  @Override
  public TypeSystem typeSystem() {
    return new SqliteTypeSystem();
  }

  @Override
  public TransactionRules transactionRules() {
    return new SqliteTransactions();
  }

  @Override
  public SettingRules settingRules() {
    return new SqliteSettings();
  }

  @Override
  public BindingRules bindingRules() {
    return new SqliteBindingRules();
  }

  @Override
  public Client client(Profile profile, Library library) {
    return new SqliteClient();
  }

  @Override
  public Interop interop() {
    return new SqliteInterop();
  }
}
