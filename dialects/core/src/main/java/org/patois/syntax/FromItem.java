package org.patois.syntax;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** A table in FROM, with its alias. In a query, a plain table is just its name. */
public final class FromItem extends Phrase {

  /** What the contents are. */
  public enum Source {
    /** A table's name. */
    NAMED,
    QUERY,
    /** Function calls, read side by side. */
    FUNCTIONS,
    /** A join in parentheses. */
    JOIN,
    /** A join whose alias covers only its USING columns. */
    USING_COLUMNS
  }

  /**
   * An alias, with names for the columns.
   *
   * @param types empty, or a type for each name: the columns of a function that returns record
   */
  public record Alias(
      @Nullable SqlIdentifier identifier,
      List<SqlIdentifier> columnIdentifiers,
      List<TypeName> types) {
    public static final Alias NONE = new Alias(null, List.of(), List.of());

    public @Nullable String name() {
      return identifier == null ? null : Name.simple(identifier);
    }

    public List<String> columns() {
      return Lists.transform(columnIdentifiers, Name::simple);
    }
  }

  public final Source source;
  public final boolean lateral;
  public final boolean ordinality;

  /** The index that a hint names, which must exist. */
  public final @Nullable String index;

  public FromItem(
      Source source,
      List<SqlNode> contents,
      Alias alias,
      boolean lateral,
      boolean ordinality,
      @Nullable String index,
      Span span) {
    super(span, source, contents, alias, lateral, ordinality, index);
    this.source = source;
    this.lateral = lateral;
    this.ordinality = ordinality;
    this.index = index;
  }

  public static FromItem of(Source source, SqlNode content, Alias alias, Span span) {
    return new FromItem(source, List.of(content), alias, false, false, null, span);
  }

  /** The item that a node of FROM stands for, if it is no join. */
  public static FromItem of(SqlNode node) {
    return node instanceof FromItem item
        ? item
        : of(Source.NAMED, node, Alias.NONE, ((Node) node).span());
  }

  /** The inverse of {@link #of(SqlNode)}; any other node is left as it is. */
  public static SqlNode bare(SqlNode node) {
    return node instanceof FromItem item
            && item.source == Source.NAMED
            && item.alias().identifier == null
            && !item.ordinality
            && item.index == null
            && item.alias().types.isEmpty()
            && item.pos.equals(item.content().getParserPosition())
        ? item.content()
        : node;
  }

  /** One node, except for functions that are read side by side. */
  public List<SqlNode> contents() {
    return part(1);
  }

  public SqlNode content() {
    return contents().get(0);
  }

  public Alias alias() {
    return part(2);
  }

  @Override
  protected Role roleOf(SqlNode operand) {
    if (source == Source.FUNCTIONS || !operand.equals(content())) {
      return Role.VALUE;
    }
    return source == Source.QUERY ? Role.QUERY : Role.TABLE;
  }

  @Override
  public SqlKind getKind() {
    return alias().identifier != null && contents().size() == 1 && alias().types.isEmpty()
        ? SqlKind.AS
        : SqlKind.OTHER;
  }

  @Override
  public void write(Printer out) {
    if (source == Source.QUERY || source == Source.JOIN) {
      out.print(
          lateral ? "LATERAL (" : "(",
          source == Source.JOIN ? out.joined(content()) : content(),
          ")");
    } else if (contents().size() > 1 || content() instanceof FromItem) {
      out.print("ROWS FROM (", contents(), ")");
    } else {
      out.print(content());
    }
    out.print(out.hintBeforeAlias(index), ordinality ? " WITH ORDINALITY" : "");
    Alias alias = alias();
    String name = alias.name();
    out.print(name != null ? " AS " + out.name(name) : alias.types.isEmpty() ? "" : " AS");
    for (int i = 0; i < alias.columnIdentifiers.size(); i++) {
      out.print(i == 0 ? " (" : ", ", out.name(alias.columns().get(i)));
      out.print(
          out.clause(" ", Iterables.get(alias.types, i, null)),
          i == alias.columnIdentifiers.size() - 1 ? ")" : "");
    }
    out.print(out.hintAfterAlias(index));
  }
}
