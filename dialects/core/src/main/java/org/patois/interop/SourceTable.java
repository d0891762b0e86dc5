package org.patois.interop;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.calcite.rel.type.RelDataType;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.HostTable;
import org.patois.session.Session;
import org.patois.type.DataType;

/** A table in a {@link Source}, for the length of one statement. */
public final class SourceTable implements HostTable {
  /**
   * One of its columns.
   *
   * @param kind how the source may compute with it
   * @param sql its value in the source's SQL
   * @param doubt a condition that holds at least for each stored value that the source would treat
   *     otherwise than the column's type does; empty if there can be none
   */
  public record SourceColumn(Column column, Kind kind, String sql, String doubt) {}

  public final Source source;
  final SourceEngine engine;
  public final String sql;
  final List<SourceColumn> sourceColumns;
  private final String name;
  private final Map<SourceColumn, Boolean> soundness = new HashMap<>();

  SourceTable(Source source, String name, String sql, List<SourceColumn> columns) {
    this.source = source;
    this.engine = source.engine;
    this.name = name;
    this.sql = sql;
    this.sourceColumns = columns;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<Column> columns() {
    return sourceColumns.stream().map(SourceColumn::column).toList();
  }

  @Override
  public boolean foldsNames() {
    return !engine.isNative();
  }

  /** Whether Calcite's adapter, which takes a column for one of its types, reads it as we do. */
  public boolean fitsAdapter(Session session, int index, RelDataType type) {
    return engine.fitsAdapter(
        () -> SourceLink.toSnapshot(source, session), this, sourceColumns.get(index), type);
  }

  /** Gives a statement a value of the dialect, to be stored in a column or compared with it. */
  public void bind(
      PreparedStatement statement,
      int index,
      @Nullable Object value,
      DataType type,
      Session session)
      throws SQLException {
    engine.bind(statement, index, value, type, session);
  }

  public boolean auditsColumns() {
    return engine.auditsColumns();
  }

  public Term column(int index) {
    SourceColumn column = sourceColumns.get(index);
    return Term.column(index, column.kind(), column.column().type())
        .spelledWith(column.sql().length());
  }

  /** Translates expressions over some terms of this table into what its database can compute. */
  public Terms terms(Session session, IntFunction<Term> columns) {
    return new Terms(engine.dialect, session, columns, engine::accepts);
  }

  /** Whether all columns of a term are {@linkplain #isSound sound}. */
  public boolean computes(Session session, Term term) {
    return term.columns().allMatch(index -> isSound(session, sourceColumns.get(index)));
  }

  /**
   * Whether the source can compute with a column. It cannot where it holds a value that does not
   * fit the column's type: that is an error here, and there it would be compared like any other.
   */
  boolean isSound(Session session, SourceColumn column) {
    return column.doubt().isEmpty()
        || soundness.computeIfAbsent(
            column,
            unknown -> {
              try (SourceLink link = SourceLink.toSnapshot(source, session)) {
                return engine.isSound(link, this, column);
              }
            });
  }

  /** Whether the source can sort by an output that it computes. */
  public boolean sorts(Term output) {
    return output.parts().noneMatch(engine::isEncoded);
  }
}
