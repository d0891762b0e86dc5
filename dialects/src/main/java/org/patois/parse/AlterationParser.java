package org.patois.parse;

import com.google.common.base.Ascii;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.patois.error.SqlError;
import org.patois.syntax.Alteration;
import org.patois.syntax.Command;
import org.patois.syntax.TypeName;

/** Parses ALTER TABLE and ALTER SEQUENCE. */
final class AlterationParser {
  private final Grammar grammar;
  private final Tokens tokens;

  AlterationParser(Grammar grammar) {
    this.grammar = grammar;
    this.tokens = grammar.tokens;
  }

  /** Parses what follows ALTER. */
  Command.Body alter() {
    if (!grammar.cockroach && !tokens.at("sequence", "if") && standard("sequence")) {
      return restart();
    } else if (!grammar.sqlite && tokens.at(Token.Kind.WORD) && !tokens.at("table")) {
      throw unsupported("ALTER");
    } else if (grammar.cockroach) {
      throw tokens.unsupported("ALTER");
    }
    tokens.expect("table");
    boolean ifExists = standard("if", "exists");
    standard("only");
    SqlIdentifier table = tokens.qualifiedName();
    List<Alteration.Action> actions =
        tokens.accept("rename")
            ? List.of(rename())
            : grammar.sqlite ? List.of(action(table)) : tokens.list(() -> action(table));
    if (tokens.at("not", "valid")) {
      throw tokens.unsupported("NOT VALID");
    }
    return new Alteration(table, ifExists, actions);
  }

  private Command.Restart restart() {
    SqlIdentifier sequence = tokens.qualifiedName();
    if (!tokens.accept("restart")) {
      throw unsupported("ALTER SEQUENCE ...");
    }
    Long value =
        tokens.accept("with") || tokens.at("-") || tokens.at(Token.Kind.NUMBER)
            ? new DefinitionParser(grammar).signedInteger()
            : null;
    if (tokens.at(Token.Kind.WORD)) {
      throw unsupported("ALTER SEQUENCE ...");
    }
    return new Command.Restart(sequence, value);
  }

  /** Skips words that SQLite does not have. */
  private boolean standard(String... words) {
    return !grammar.sqlite && tokens.accept(words);
  }

  private SqlError unsupported(String start) {
    return grammar.sqlite || !tokens.at(Token.Kind.WORD)
        ? tokens.unexpected()
        : tokens.unsupported(start + " " + Ascii.toUpperCase(tokens.peek().key()));
  }

  private Alteration.Action rename() {
    if (tokens.accept("to")) {
      return new Alteration.RenameTable(tokens.name());
    } else if (tokens.at("constraint")) {
      throw unsupported("RENAME");
    }
    tokens.accept("column");
    String column = tokens.name();
    tokens.expect("to");
    return new Alteration.RenameColumn(column, tokens.name());
  }

  private Alteration.Action action(SqlIdentifier table) {
    if (tokens.accept("add")) {
      tokens.accept("column");
      boolean ifNotExists = standard("if", "not", "exists");
      return new Alteration.Add(new TableParser(grammar).addition(table), ifNotExists);
    } else if (tokens.accept("drop", "constraint")) {
      boolean ifExists = standard("if", "exists");
      return new Alteration.DropConstraint(tokens.name(), ifExists, cascade());
    } else if (tokens.accept("drop")) {
      tokens.accept("column");
      boolean ifExists = standard("if", "exists");
      return new Alteration.DropColumn(tokens.name(), ifExists, cascade());
    } else if (!tokens.at("alter", "constraint") && tokens.accept("alter")) {
      tokens.accept("column");
      return columnAction(tokens.name());
    }
    throw unsupported("ALTER TABLE ...");
  }

  private boolean cascade() {
    return !standard("restrict") && standard("cascade");
  }

  private Alteration.Action columnAction(String column) {
    if (tokens.accept("set", "not", "null")) {
      return new Alteration.SetRequired(column, true);
    } else if (tokens.accept("drop", "not", "null")) {
      return new Alteration.SetRequired(column, false);
    } else if (standard("set", "default")) {
      return new Alteration.SetDefault(column, grammar.expression());
    } else if (standard("drop", "default")) {
      return new Alteration.SetDefault(column, null);
    } else if (standard("set", "data", "type") || standard("type")) {
      TypeName type = grammar.type();
      String collation = tokens.accept("collate") ? new TypeParser(grammar).collation() : null;
      return new Alteration.SetType(column, type, collation, grammar.optional("using"));
    }
    throw unsupported("this form of ALTER COLUMN ...");
  }
}
