package org.patois.validate.query;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.catalog.Column;
import org.patois.catalog.HostTable;
import org.patois.catalog.Namespace;
import org.patois.catalog.SchemaObject;
import org.patois.catalog.Sequence;
import org.patois.catalog.TableDefinition;
import org.patois.catalog.View;
import org.patois.error.Problem;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.plan.Plans;
import org.patois.plan.TableRead;
import org.patois.plan.WindowUse;
import org.patois.plan.Windowing;
import org.patois.profile.Switch;
import org.patois.syntax.FromItem;
import org.patois.syntax.WindowSpec;
import org.patois.typing.Call;
import org.patois.typing.Qualifiers;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.Binding;
import org.patois.validate.Habit;
import org.patois.validate.scope.Attribute;
import org.patois.validate.scope.Boundary;
import org.patois.validate.scope.Clause;
import org.patois.validate.scope.Level;
import org.patois.validate.scope.Range;
import org.patois.validate.scope.Scope;
import org.patois.validate.scope.Source;

/** Validates the items of FROM. */
public final class FromBinder {
  private final Scope outer;
  private final Level level;
  private final Binding binding;
  private final Typing typing;

  public FromBinder(Scope outer, Level level) {
    this.outer = outer;
    this.level = level;
    this.binding = outer.binding;
    this.typing = binding.typing;
  }

  public Source bind(SqlNode from) {
    return bind(from, outer);
  }

  /** Validates an item, given the scope in which a lateral item sees the tables to its left. */
  public Source bind(SqlNode from, Scope lateral) {
    return Binding.within(
        from,
        () ->
            from instanceof SqlJoin join
                ? new JoinBinder(outer, level).bind(join, lateral)
                : item(binding.rules.scopes().fromItem(FromItem.of(from), outer), lateral));
  }

  /** The conditions of WHERE, after those of ON that had to wait for all the tables. */
  public static List<RexNode> conditions(Scope scope, @Nullable SqlNode where) {
    List<RexNode> conditions = new ArrayList<>();
    scope
        .level()
        .lateConditions()
        .forEach(
            (condition, outerJoin) -> {
              conditions.add(scope.expressions().condition(condition, "JOIN/ON"));
              if (outerJoin) {
                throw Binding.at(
                    condition,
                    SqlState.INVALID_COLUMN_REFERENCE.error(
                        "ON clause references tables to its right"));
              }
            });
    if (where != null) {
      conditions.add(scope.expressions().condition(where, "WHERE"));
    }
    return conditions;
  }

  private Source item(FromItem item, Scope lateral) {
    Source source =
        switch (item.source) {
          case NAMED -> named((SqlIdentifier) item.content(), item.index);
          case QUERY ->
              ofQuery(
                  "", new QueryBinder(item.lateral ? lateral : outer).table(item.content()), null);
          case FUNCTIONS ->
              binding
                  .rules
                  .scopes()
                  .tableFunctions(
                      lateral
                          .over(Source.unit(binding.cluster), level, Clause.FROM_FUNCTION)
                          .withoutAliases())
                  .bind(item);
          case JOIN, USING_COLUMNS -> bind(item.content(), lateral);
        };
    if (item.source != FromItem.Source.FUNCTIONS && !item.alias().types().isEmpty()) {
      throw SqlState.SYNTAX_ERROR.error("a column definition list is only allowed for functions");
    } else if (item.source == FromItem.Source.USING_COLUMNS) {
      int shared = ((SqlNodeList) requireNonNull(((SqlJoin) item.content()).getCondition())).size();
      Range range =
          new Range(requireNonNull(item.alias().name()), source.columns().subList(0, shared));
      return new Source(
          source.plan(),
          JoinBinder.merge(binding, source.ranges(), List.of(range)),
          source.columns());
    }
    Source named =
        aliased(
            item.ordinality && item.source != FromItem.Source.FUNCTIONS ? numbered(source) : source,
            item);
    if (!named.ranges().isEmpty()
        && (item.source != FromItem.Source.JOIN || item.alias().name() != null)) {
      level.addItem(
          new Level.Item(Util.last(named.ranges()).name(), named.plan(), unlockable(item)));
    }
    return named;
  }

  /** What an item is, if a locking clause cannot name it. */
  private @Nullable String unlockable(FromItem item) {
    return switch (item.source) {
      case FUNCTIONS -> "a function";
      case JOIN, USING_COLUMNS -> "a join";
      case QUERY -> null;
      case NAMED ->
          item.content() instanceof SqlIdentifier name
                  && name.isSimple()
                  && outer.withItem(name.getSimple()) != null
              ? "a WITH query"
              : null;
    };
  }

  /** WITH ORDINALITY on something other than a function, where the grammar allows that. */
  private Source numbered(Source source) {
    WindowUse.Bound current = new WindowUse.Bound(WindowSpec.Edge.CURRENT_ROW, null, null);
    WindowUse.Frame frame =
        new WindowUse.Frame(
            WindowSpec.Unit.ROWS, current, current, WindowSpec.Exclusion.NONE, null);
    WindowUse number =
        new WindowUse(
            typing.invocation(typing.resolve(Call.function("row_number"))), List.of(), null, frame);
    RelNode plan = new Windowing(source.plan(), List.of(), List.of(), List.of(number));
    List<Attribute> columns = new ArrayList<>(source.columns());
    columns.add(new Attribute("ordinality", Typed.of(Plans.column(plan, Plans.width(plan) - 1))));
    return Source.of(plan, new Range(source.ranges().get(0).name(), columns));
  }

  private Source aliased(Source source, FromItem item) {
    String alias = item.alias().name();
    if (alias == null) {
      return source;
    }
    List<String> names = item.alias().types().isEmpty() ? item.alias().columns() : List.of();
    List<Attribute> columns = new ArrayList<>(source.columns());
    if (names.size() > columns.size()) {
      throw SqlState.INVALID_COLUMN_REFERENCE.error(
          "%s \"%s\" has %d columns available but %d columns specified",
          item.source == FromItem.Source.JOIN ? "join expression" : "table",
          alias,
          columns.size(),
          names.size());
    }
    for (int i = 0; i < names.size(); i++) {
      columns.set(i, new Attribute(names.get(i), columns.get(i).value()));
    }
    if (source.ranges().size() == 1) {
      return Source.of(source.plan(), source.ranges().get(0).renamed(alias, columns));
    }

    List<Range> ranges =
        new ArrayList<>(
            binding.has(Habit.ALIASED_JOIN_KEEPS_TABLE_NAMES) ? source.ranges() : List.of());
    ranges.add(new Range(alias, columns));
    return new Source(source.plan(), ranges, columns);
  }

  private Source named(SqlIdentifier identifier, @Nullable String index) {
    String name = Util.last(identifier.names);
    WithBinder items = identifier.isSimple() ? outer.withItem(name) : null;
    if (items != null) {
      return ofQuery(name, items.read(name, outer, level), null);
    }
    Qualifiers.checkTable(identifier.names, binding.environment);
    SchemaObject object = binding.namespace().find(identifier.names);
    if (object != null && binding.isLatecomer(object)) {
      object = binding.namespace().findIn(Namespace.SHARED_SCHEMA, name);
    }
    if (object == null) {
      HostTable host = binding.namespace().hosts().find(identifier.names);
      if (host == null) {
        throw binding.error(Problem.NO_SUCH_TABLE, String.join(".", identifier.names));
      }
      return Source.of(
          TableRead.whole(binding.cluster, host, false),
          new Range(name, attributes(host, host.columns(), binding)));
    }
    binding.environment.dependencies().add(object.identity());
    if (object instanceof View view) {
      return binding.withoutLatecomers(ofQuery(name, expand(view), view), view);
    } else if (!(object instanceof TableDefinition table)) {
      throw object instanceof Sequence
          ? SqlError.unsupported("reading a sequence as a table")
          : SqlState.WRONG_OBJECT_TYPE.error("\"%s\" is not a table", name);
    } else {
      checkIndex(table, index, binding);
      return binding.withoutLatecomers(
          Source.of(TableRead.whole(binding.cluster, table, false), range(table, name, typing)),
          table);
    }
  }

  public static void checkIndex(TableDefinition table, @Nullable String index, Binding binding) {
    if (index != null
        && table.indexes().stream().noneMatch(own -> binding.profile.sameName(own.name(), index))
        && !binding.rules.scopes().isImpliedIndex(index)) {
      throw binding.error(Problem.NO_SUCH_INDEX, index);
    }
  }

  public static List<Attribute> attributes(List<Column> columns, Typing typing) {
    List<Attribute> attributes = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      if (!columns.get(i).hidden()) {
        attributes.add(new Attribute(columns.get(i).name(), typing.read(columns.get(i), i)));
      }
    }
    return attributes;
  }

  /** Some columns under the names by which those of a host's table are reached. */
  public static List<Attribute> attributes(HostTable table, List<Column> columns, Binding binding) {
    List<Attribute> all = attributes(columns, binding.typing);
    if (table.foldsNames() && binding.profile.has(Switch.FOLD_NAMES)) {
      Set<String> taken = all.stream().map(Attribute::name).collect(Collectors.toSet());
      all.replaceAll(
          column -> {
            String own = column.name();
            String folded = Ascii.toLowerCase(own);
            return own.equals(Ascii.toUpperCase(own)) && !taken.contains(folded)
                ? new Attribute(folded, column.value(), own)
                : column;
          });
    }
    return all;
  }

  public static Range range(TableDefinition table, String name, Typing typing) {
    Column key = table.rowKey() < 0 ? null : table.columns().get(table.rowKey());
    Map<String, Attribute> rowKey =
        key == null
            ? Map.of()
            : Map.of("rowid", new Attribute(key.name(), typing.read(key, table.rowKey())));
    return new Range(name, attributes(table.columns(), typing), table, rowKey);
  }

  public Query expand(View view) {
    if (binding.isInside(view)) {
      throw binding.error(Problem.CIRCULAR_VIEW, view.name());
    }
    Query query;
    try {
      query =
          binding.inside(
              view,
              () ->
                  new QueryBinder(binding.root().behind(new Boundary(false))).table(view.query()));
    } catch (SqlError e) {
      throw e.withoutPlace();
    }
    List<String> names = view.columns();
    if (!query.fits(names, binding)) {
      throw binding.error(Problem.VIEW_COLUMNS, names.size(), view.name(), query.columns().size());
    }
    boolean declared = binding.has(Habit.VIEW_COLUMNS_TAKE_DECLARED_NAMES);
    return (declared ? query.withDeclaredNames() : query).renamed(names);
  }

  private Source ofQuery(String name, Query query, @Nullable View view) {
    List<String> names =
        binding.has(Habit.DUPLICATE_COLUMNS_ARE_NUMBERED)
            ? Labels.distinct(query.names())
            : query.names();
    List<Attribute> columns = new ArrayList<>();
    for (Typed value : query.values()) {
      columns.add(new Attribute(names.get(columns.size()), value.asColumn(columns.size())));
    }
    int starred = columns.size() - query.unstarred();
    return Source.of(
        query.plan(),
        new Range(
            name,
            columns.subList(0, starred),
            view,
            Maps.uniqueIndex(columns.subList(starred, columns.size()), Attribute::name)));
  }
}
