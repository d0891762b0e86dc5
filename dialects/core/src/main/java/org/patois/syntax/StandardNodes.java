package org.patois.syntax;

import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.sql.SqlSetOperator;
import org.apache.calcite.sql.SqlUnnestOperator;
import org.apache.calcite.sql.SqlWindow;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;
import org.patois.error.SqlError;
import org.patois.error.SqlState;
import org.patois.session.Limits;
import org.patois.session.Session;

/**
 * Translates a tree that a host has changed, or has built from Calcite's standard nodes, into one
 * that the dialect's parser could have made. What has no translation is refused.
 */
public final class StandardNodes {
  private final Span origin;
  private final BiConsumer<SqlNode, SqlNode> listener;
  private final StandardExpressions expressions = new StandardExpressions(this);
  private boolean translated;

  StandardNodes(Span origin) {
    this(origin, (node, copy) -> {});
  }

  private StandardNodes(Span origin, BiConsumer<SqlNode, SqlNode> listener) {
    this.origin = origin;
    this.listener = listener;
  }

  /** A copy of a statement that has only the dialect's nodes. The statement is left as it is. */
  public static SqlNode translate(SqlNode statement, Span.Notation notation) {
    return translate(statement, notation, (node, copy) -> {});
  }

  /** The same, telling a listener of each expression and of what stands for it in the copy. */
  public static SqlNode translate(
      SqlNode statement, Span.Notation notation, BiConsumer<SqlNode, SqlNode> listener) {
    StandardNodes nodes =
        new StandardNodes(new Span("", 0, 0, SqlParserPos.ZERO, notation), listener);
    try {
      SqlNode tree = nodes.query(statement);
      if (nodes.translated) {
        // The nodes are shared by all engines, so only the grammar knows which of them this one
        // has.
        requireGrammatical(Printer.sql((Node) tree), statement, notation);
      }
      return tree;
    } catch (StackOverflowError e) {
      throw Limits.tooDeep();
    }
  }

  static void requireGrammatical(String sql, SqlNode statement, Span.Notation notation) {
    try {
      notation.statement(sql);
    } catch (SqlError e) {
      throw e.state().equals(SqlState.SYNTAX_ERROR.code())
          ? unsupported(statement, "in this dialect, " + sql)
          : e;
    }
  }

  static SqlError unsupported(SqlNode node, String what) {
    SqlParserPos pos = node.getParserPosition();
    return SqlError.unsupported(what).at(pos.getLineNum(), pos.getColumnNum());
  }

  private static SqlError misplaced(SqlNode node, String place) {
    return unsupported(node, node.getKind() + " as " + place);
  }

  /** The place of a node's translation. A host may have changed any node, so no text is trusted. */
  Span span(SqlNode node) {
    translated |= !(node instanceof Node ours) || !ours.span().notation().equals(origin.notation());
    return origin.withoutText(node.getParserPosition().withQuoting(false));
  }

  /** Translates a node that could be anything. */
  SqlNode any(SqlNode node) {
    if (node instanceof WithItem) {
      return withItem(node);
    }
    return node.isA(SqlKind.QUERY)
        ? query(node)
        : node instanceof SqlJoin ? table(node) : value(node);
  }

  /** Translates what a host has put in place of a node. */
  SqlNode inPlaceOf(SqlNode old, SqlNode node) {
    return old.isA(SqlKind.QUERY) ? query(node) : value(node);
  }

  /** Translates a node for a place that takes one class. */
  SqlNode as(Class<?> type, SqlNode node) {
    if (type == SortKey.class) {
      return SortKey.of(sortKey(node));
    } else if (type == SelectItem.class) {
      return SelectItem.of(item(node));
    } else if (type == WindowSpec.class) {
      return window(node);
    } else if (type == FromItem.class) {
      return FromItem.of(table(node));
    }
    return type == TypeName.class && node instanceof SqlDataTypeSpec spec
        ? expressions.type(spec)
        : value(node);
  }

  private SqlNode told(SqlNode node, SqlNode copy) {
    listener.accept(node, copy);
    return copy;
  }

  SqlNode value(SqlNode node) {
    return told(node, valueCopy(node));
  }

  private SqlNode valueCopy(SqlNode node) {
    Session.checkRunning();
    if (node instanceof Command || node instanceof TypeName) {
      return node;
    } else if (node.isA(SqlKind.QUERY)) {
      return new SubQuery(SqlKind.SCALAR_QUERY, query(node), span(node));
    } else if (node instanceof Phrase phrase) {
      return phrase(phrase);
    } else if (node instanceof SqlCase choice) {
      return choice(choice);
    } else if (node instanceof SqlCall && node instanceof Node) {
      throw misplaced(node, "a value");
    } else if (node instanceof Node) {
      span(node);
      return node;
    }
    return expressions.translate(node, span(node));
  }

  private SqlNode phrase(Phrase phrase) {
    SqlNode[] operands = phrase.getOperandList().toArray(SqlNode[]::new);
    for (int i = 0; i < operands.length; i++) {
      SqlNode operand = operands[i];
      operands[i] =
          switch (phrase.roleOf(operand)) {
            case QUERY -> query(operand);
            case TABLE -> table(operand);
            case VALUE ->
                operand instanceof SqlNodeList list && phrase instanceof Condition.InList
                    ? each(list, this::value)
                    : value(operand);
          };
    }
    if (phrase instanceof FromItem item
        && item.source == FromItem.Source.NAMED
        && !(operands[0] instanceof Name)) {
      // A host has put a query or join in place of a table's name, under the same alias.
      SqlNode aliased = SqlStdOperatorTable.AS.createCall(phrase.getParserPosition(), operands);
      if (item.getKind() != SqlKind.AS || item.ordinality || item.index != null) {
        throw misplaced(operands[0], "a table's name");
      }
      return table(aliased);
    }
    return phrase.with(operands, span(phrase));
  }

  private SqlNode choice(SqlCase choice) {
    SqlNode otherwise = choice.getElseOperand();
    if (choice.getWhenOperands().isEmpty()
        || choice.getWhenOperands().size() != choice.getThenOperands().size()) {
      throw unsupported(choice, "a CASE without one THEN for each WHEN");
    }
    return new Case(
        optional(choice.getValueOperand()),
        each(choice.getWhenOperands(), this::value),
        each(choice.getThenOperands(), this::value),
        otherwise == null ? Literal.of(Literal.Kind.NULL, "", span(choice)) : value(otherwise),
        span(choice));
  }

  private @Nullable SqlNode optional(@Nullable SqlNode node) {
    return node == null ? null : value(node);
  }

  SqlNodeList each(@Nullable List<SqlNode> nodes, UnaryOperator<SqlNode> step) {
    return new SqlNodeList(
        nodes == null ? List.of() : nodes.stream().map(step).toList(),
        nodes instanceof SqlNodeList list ? list.getParserPosition() : SqlParserPos.ZERO);
  }

  private SqlIdentifier name(SqlNode node) {
    if (!(node instanceof SqlIdentifier name) || (name.isStar() && !(node instanceof Name))) {
      throw misplaced(node, "a name");
    }
    return new Name(name.names, span(node));
  }

  private SqlIdentifier simpleName(SqlNode node) {
    return new Name(List.of(Name.simple(name(node))), span(node));
  }

  SqlNode query(SqlNode node) {
    Span span = span(node);
    if (node instanceof SqlSelect select) {
      return tail(
          select(select), select.getOrderList(), select.getOffset(), select.getFetch(), span);
    } else if (node instanceof SqlOrderBy tail) {
      return tail(query(tail.query), tail.orderList, tail.offset, tail.fetch, span);
    } else if (node instanceof SqlWith with) {
      return with.withList.isEmpty()
          ? query(with.body)
          : new Queries.With(each(with.withList, this::withItem), query(with.body), span);
    } else if (node instanceof Queries.SetOperation
        || node instanceof Queries.Values
        || node instanceof Mutation) {
      return phrase((Phrase) node);
    } else if (node instanceof SqlCall call && !(node instanceof Node)) {
      List<SqlNode> operands = call.getOperandList();
      if (call.getOperator() instanceof SqlSetOperator set
          && call.isA(SqlKind.SET_QUERY)
          && operands.size() > 1) {
        return each(operands, this::query).stream()
            .reduce(
                (left, right) ->
                    new Queries.SetOperation(set.getKind(), set.isAll(), left, right, span))
            .orElseThrow();
      } else if (call.getKind() == SqlKind.VALUES && !operands.isEmpty()) {
        return new Queries.Values(
            operands.stream()
                .map(
                    row ->
                        row.getKind() == SqlKind.ROW
                            ? ((SqlCall) row).getOperandList()
                            : List.of(row))
                .map(
                    fields ->
                        new RowConstructor(List.copyOf(each(fields, this::value)), false, span))
                .toList(),
            span);
      } else if (call.getKind() == SqlKind.EXPLICIT_TABLE) {
        return Select.allFrom(name(operands.get(0)), span);
      }
    }
    if (SubQuery.isScalar(node) || node.getKind() == SqlKind.SCALAR_QUERY) {
      return query(((SqlCall) node).operand(0));
    }
    throw misplaced(node, "a query");
  }

  private Select select(SqlSelect select) {
    if (select.getQualify() != null
        || select.hasHints()
        || select.isKeywordPresent(SqlSelectKeyword.STREAM)) {
      throw unsupported(
          select,
          select.hasHints() ? "a hint" : select.getQualify() != null ? "QUALIFY" : "STREAM");
    }
    Select ours = select instanceof Select dialect ? dialect : null;
    SqlNodeList group = select.getGroup();
    boolean distinctSets = ours != null && ours.hasDistinctGroupingSets();
    List<SqlNode> keys = group == null ? List.of() : group;
    if (keys.size() == 1 && keys.get(0).getKind() == SqlKind.GROUP_BY_DISTINCT) {
      distinctSets = true;
      keys = ((SqlCall) keys.get(0)).getOperandList();
    } else if (group != null && group.isEmpty()) {
      // To Calcite an empty list is GROUP BY ().
      keys = List.of(group);
    }
    Select copy =
        new Select(
            new Select.Head(
                select.isDistinct(),
                each(ours == null ? null : ours.distinctOn(), this::value),
                List.of()),
            select.getFrom() == null ? null : table(select.getFrom()),
            optional(select.getWhere()),
            new Select.Grouping(
                each(keys, this::value), distinctSets, optional(select.getHaving())),
            select.getWindowList().stream().map(this::window).toList(),
            span(select));
    copy.setSelectList(each(select.getSelectList(), this::item));
    if (ours != null) {
      ours.locks().forEach(clause -> copy.lock((LockingClause) phrase(clause)));
    }
    return copy;
  }

  /** As in the grammar, these clauses go under a WITH, and join those that their query has. */
  private SqlNode tail(
      SqlNode query,
      @Nullable SqlNodeList keys,
      @Nullable SqlNode offset,
      @Nullable SqlNode fetch,
      Span span) {
    boolean ordered = keys != null && !keys.isEmpty();
    if (!ordered && offset == null && fetch == null) {
      return query;
    } else if (query instanceof SqlWith with) {
      return new Queries.With(with.withList, tail(with.body, keys, offset, fetch, span), span);
    } else if (query instanceof SqlOrderBy inner) {
      boolean clash =
          (ordered && !inner.orderList.isEmpty())
              || ((offset != null || fetch != null)
                  && (inner.offset != null || inner.fetch != null));
      if (!clash) {
        return new Queries.OrderBy(
            inner.query,
            ordered ? each(keys, this::sortKey) : inner.orderList,
            offset == null ? inner.offset : value(offset),
            fetch == null ? inner.fetch : value(fetch),
            span);
      }
      return tail(
          Select.allFrom(
              FromItem.of(FromItem.Source.QUERY, inner, FromItem.Alias.NONE, span), span),
          keys,
          offset,
          fetch,
          span);
    }
    return new Queries.OrderBy(
        query, each(keys, this::sortKey), optional(offset), optional(fetch), span);
  }

  private SqlNode withItem(SqlNode node) {
    if (!(node instanceof SqlWithItem item)) {
      throw misplaced(node, "an item of WITH");
    }
    return new WithItem(
        simpleName(item.name),
        item.columnList == null ? null : each(item.columnList, this::simpleName),
        query(item.query),
        item.recursive != null && item.recursive.booleanValue(),
        item instanceof WithItem ours
            ? (WithItem.Options) phrase(ours.options())
            : new WithItem.Options(false, null, null, span(item)));
  }

  private SqlNode item(SqlNode node) {
    return node instanceof SqlBasicCall call
            && call.getKind() == SqlKind.AS
            && call.operandCount() == 2
        ? told(
            node,
            new SelectItem(value(call.operand(0)), simpleName(call.operand(1)), null, span(node)))
        : value(node);
  }

  private SqlNode sortKey(SqlNode node) {
    SqlKind kind = node.getKind();
    if (!(node instanceof SqlBasicCall call)
        || !Set.of(SqlKind.DESCENDING, SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST).contains(kind)) {
      return value(node);
    }
    SortKey key = SortKey.of(sortKey(call.operand(0)));
    return kind == SqlKind.DESCENDING
        ? new SortKey(key.value(), true, key.nullsFirst, span(node))
        : new SortKey(key.value(), key.descending, kind == SqlKind.NULLS_FIRST, span(node));
  }

  private WindowSpec window(SqlNode node) {
    if (node instanceof WindowSpec ours) {
      return (WindowSpec) phrase(ours);
    } else if (!(node instanceof SqlWindow window)) {
      throw misplaced(node, "a window");
    } else {
      WindowSpec spec = expressions.window(window, span(node));
      SqlIdentifier name = window.getDeclName();
      return name == null ? spec : spec.named(simpleName(name));
    }
  }

  private SqlNode table(SqlNode node) {
    Span span = span(node);
    if (node instanceof SqlIdentifier) {
      return name(node);
    } else if (node instanceof FromItem item) {
      return phrase(item);
    } else if (node instanceof SqlJoin join) {
      return join(join, span);
    } else if (node.isA(SqlKind.QUERY)) {
      return FromItem.of(FromItem.Source.QUERY, query(node), FromItem.Alias.NONE, span);
    } else if (!(node instanceof SqlBasicCall call)) {
      throw misplaced(node, "a table");
    } else if (call.getOperator() instanceof SqlUnnestOperator unnest) {
      SqlNode function =
          new FunctionCall(
              "unnest",
              List.copyOf(each(call.getOperandList(), this::value)),
              FunctionCall.Clauses.NONE,
              span);
      return new FromItem(
          FromItem.Source.FUNCTIONS,
          List.of(function),
          FromItem.Alias.NONE,
          true,
          unnest.withOrdinality,
          null,
          span);
    } else if (call.getKind() == SqlKind.COLLECTION_TABLE) {
      return new FromItem(
          FromItem.Source.FUNCTIONS,
          List.of(value(call.operand(0))),
          FromItem.Alias.NONE,
          true,
          false,
          null,
          span);
    } else if (call.getKind() != SqlKind.AS && call.getKind() != SqlKind.LATERAL) {
      throw misplaced(node, "a table");
    } else {
      SqlNode inner = table(call.operand(0));
      FromItem item =
          inner instanceof SqlJoin
              ? FromItem.of(FromItem.Source.JOIN, inner, FromItem.Alias.NONE, span)
              : FromItem.of(inner);
      List<SqlIdentifier> names =
          call.getOperandList().stream().skip(1).map(this::simpleName).toList();
      FromItem.Alias alias =
          names.isEmpty()
              ? item.alias()
              : new FromItem.Alias(names.get(0), Util.skip(names), List.of());
      return new FromItem(
          item.source,
          item.contents(),
          alias,
          item.lateral || names.isEmpty(),
          item.ordinality,
          item.index,
          span);
    }
  }

  private SqlNode join(SqlJoin join, Span span) {
    JoinType type = join.getJoinType();
    if (!Set.of(
            JoinType.INNER,
            JoinType.LEFT,
            JoinType.RIGHT,
            JoinType.FULL,
            JoinType.CROSS,
            JoinType.COMMA)
        .contains(type)) {
      throw unsupported(join, Printer.words(type));
    }
    SqlNode condition = join.getCondition();
    // The condition decides, since a host that sets one may forget to set its type too.
    JoinConditionType kind =
        condition == null
            ? JoinConditionType.NONE
            : condition instanceof SqlNodeList ? JoinConditionType.USING : JoinConditionType.ON;
    if (condition != null && join.isNatural()) {
      throw unsupported(join, "a NATURAL join with a condition");
    }
    boolean cross = type == JoinType.CROSS || type == JoinType.COMMA;
    return new Queries.Join(
        table(join.getLeft()),
        join.isNatural(),
        cross && condition != null ? JoinType.INNER : type,
        table(join.getRight()),
        kind,
        condition instanceof SqlNodeList columns
            ? each(columns, this::simpleName)
            : optional(condition),
        span);
  }
}
