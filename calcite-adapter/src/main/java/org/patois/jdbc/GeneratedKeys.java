package org.patois.jdbc;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.patois.client.Client;
import org.patois.engine.ParsedStatement;
import org.patois.engine.Result;
import org.patois.engine.Script;
import org.patois.syntax.Mutation;
import org.patois.type.Field;

/** The keys of a statement's last execution: rows of RETURNING, or SQLite's last rowid. */
final class GeneratedKeys {
  private final PatoisConnection connection;
  private List<Field> columns = List.of();
  private final List<@Nullable Object[]> rows = new ArrayList<>();

  GeneratedKeys(PatoisConnection connection) {
    this.connection = connection;
  }

  /** The list for RETURNING; null where no keys are wanted. */
  static @Nullable String columns(int request) {
    return request == Statement.NO_GENERATED_KEYS ? null : "*";
  }

  static @Nullable String columns(String @Nullable [] names) {
    if (names == null) {
      return "*";
    }
    return names.length == 0
        ? null
        : Arrays.stream(names)
            .map(name -> name.equals("*") ? name : Tables.quote(name))
            .collect(Collectors.joining(", "));
  }

  static @Nullable String columns(int @Nullable [] positions, Client client) throws SQLException {
    if (positions != null && positions.length > 0 && client.returnsRowsAsKeys()) {
      throw Errors.unsupported("choosing generated keys by position");
    }
    return null;
  }

  /** The text of a script, with RETURNING after each data change that has none. */
  static String withReturning(Script script, String columns) {
    StringBuilder text = new StringBuilder();
    int copied = 0;
    for (ParsedStatement statement : script.statements()) {
      Mutation mutation = statement.mutation();
      if (mutation != null && mutation.returning().isEmpty()) {
        text.append(script.text(), copied, mutation.span().end())
            .append(" RETURNING ")
            .append(columns);
        copied = mutation.span().end();
      }
    }
    return text.append(script.text(), copied, script.text().length()).toString();
  }

  void clear() {
    columns = List.of();
    rows.clear();
  }

  /** Keeps the keys in a result, and gives what is left of it. */
  Result take(ParsedStatement statement, Result result, boolean wanted) {
    Mutation mutation = statement.mutation();
    if (mutation == null || !connection.options.keepsGeneratedKeys()) {
      return result;
    } else if (connection.client.returnsRowsAsKeys()) {
      if (wanted && result.columns() != null) {
        columns = result.columns();
        rows.addAll(result.rows());
        return Result.counted(result.count());
      }
    } else if (mutation.action() instanceof Mutation.Insert) {
      columns = List.of(new Field("last_insert_rowid()", connection.client.values().typeOf(0L)));
      rows.clear();
      rows.add(new Object[] {connection.engine.session().lastInsertRowId()});
    }
    return result;
  }

  ResultSet resultSet(PatoisStatement owner) {
    return new PatoisResultSet(owner, new Result(columns, List.copyOf(rows), rows.size()), 0);
  }
}
