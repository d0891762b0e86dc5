package org.patois.syntax;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlDialect;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlWindow;
import org.apache.calcite.sql.SqlWriterConfig;
import org.apache.calcite.sql.fun.SqlLiteralChainOperator;
import org.apache.calcite.sql.fun.SqlQuantifyOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.util.SqlShuttle;
import org.apache.calcite.util.Util;

/**
 * Translates Calcite's standard expressions. A call means what the dialect would make of its text,
 * so most are written out, with a numbered hole for each operand, and read by the dialect's parser.
 * The operands themselves never become text.
 */
final class StandardExpressions {
  private static final SqlDialect STANDARD =
      new SqlDialect(SqlDialect.EMPTY_CONTEXT.withIdentifierQuoteString("\"")) {

        @Override
        public boolean supportsCharSet() {
          return false;
        }
      };

  /** The calls that are a clause of another call, and no value by themselves. */
  private static final Set<SqlKind> CLAUSES =
      Set.of(
          SqlKind.DESCENDING,
          SqlKind.NULLS_FIRST,
          SqlKind.NULLS_LAST,
          SqlKind.PRECEDING,
          SqlKind.FOLLOWING,
          SqlKind.ARGUMENT_ASSIGNMENT);

  /** The calls that add a clause to their first operand. */
  private static final Set<SqlKind> DECORATIONS =
      Set.of(
          SqlKind.OVER,
          SqlKind.FILTER,
          SqlKind.WITHIN_GROUP,
          SqlKind.RESPECT_NULLS,
          SqlKind.IGNORE_NULLS);

  /** The functions that Calcite's parser leaves as names. */
  private static final Pattern BARE_FUNCTIONS =
      Pattern.compile(
          "(?i)current_(date|time|timestamp|user|role|schema|catalog)|localtime(stamp)?|(session_|system_)?user");

  private final StandardNodes nodes;

  StandardExpressions(StandardNodes nodes) {
    this.nodes = nodes;
  }

  SqlNode translate(SqlNode node, Span span) {
    if (node instanceof SqlIdentifier name) {
      return name(name, span);
    } else if (node instanceof SqlDynamicParam parameter) {
      return new Placeholder(parameter.getIndex(), span);
    } else if (node instanceof SqlLiteral literal) {
      return literal(literal, span);
    } else if (node instanceof SqlNodeList list) {
      return list.size() == 1
          ? nodes.value(list.get(0))
          : new RowConstructor(values(list), false, span);
    } else if (node instanceof SqlCall call) {
      return call(call, span);
    }
    throw StandardNodes.unsupported(node, node.getKind() + " as a value");
  }

  private SqlNode name(SqlIdentifier name, Span span) {
    if (name.getCollation() != null) {
      throw StandardNodes.unsupported(name, "a name with one of Calcite's collations");
    } else if (name.isStar()) {
      return new Star(
          name.names.size() == 1 ? null : new Name(Util.skipLast(name.names), span), span);
    }
    boolean bare =
        name.isSimple() && !name.isComponentQuoted(0) && !name.getParserPosition().isQuoted();
    String lower = Ascii.toLowerCase(name.names.get(0));
    return bare
            && BARE_FUNCTIONS.matcher(lower).matches()
            && span.notation().printer().isCalledBare(lower)
        ? new FunctionCall(lower, List.of(), FunctionCall.Clauses.NONE, span)
        : new Name(name.names, span);
  }

  private SqlNode literal(SqlLiteral literal, Span span) {
    if (literal instanceof SqlNumericLiteral number) {
      return Literal.of(Literal.Kind.NUMBER, number.toValue(), span);
    } else if (literal instanceof SqlCharStringLiteral text && text.getCollation() == null) {
      return Literal.of(Literal.Kind.STRING, text.getValueAs(String.class), span);
    } else if (literal.getTypeName() == SqlTypeName.SYMBOL
        || literal instanceof SqlCharStringLiteral) {
      throw StandardNodes.unsupported(literal, literal + " as a value");
    }
    return literal.getTypeName() == SqlTypeName.BOOLEAN && literal.getValue() == null
        ? new Template(literal, span).read(() -> "CAST(NULL AS BOOLEAN)")
        : new Template(literal, span).read(() -> text(literal));
  }

  private List<SqlNode> values(List<SqlNode> operands) {
    return List.copyOf(nodes.each(operands, nodes::value));
  }

  /** The calls that take queries or any number of operands are translated directly. */
  private SqlNode call(SqlCall call, Span span) {
    List<SqlNode> operands = call.getOperandList();
    SqlKind kind = call.getKind();
    return switch (kind) {
      case AND, OR -> new Logical(kind, values(operands), span);
      case ROW -> new RowConstructor(values(operands), operands.size() < 2, span);
      case ROLLUP, CUBE, GROUPING_SETS -> new Queries.GroupingSets(kind, values(operands), span);
      case EXISTS, SCALAR_QUERY, ARRAY_QUERY_CONSTRUCTOR ->
          new SubQuery(kind, nodes.query(operands.get(0)), span);
      case IN -> in(call, span);
      case NOT_IN -> Logical.not(in(call, span), span);
      case SOME, ALL -> quantified(call, span);
      case LITERAL_CHAIN -> nodes.value(SqlLiteralChainOperator.concatenateOperands(call));
      case DOT ->
          operands.get(1) instanceof SqlIdentifier field && field.isSimple()
              ? new Selection.Field(nodes.value(operands.get(0)), new Name(field.names, span), span)
              : new Selection.AllFields(nodes.value(operands.get(0)), span);
      default -> {
        Template template = new Template(call, span);
        yield template.read(() -> text(template.withHoles(call)));
      }
    };
  }

  private SqlNode in(SqlCall call, Span span) {
    SqlNode value = nodes.value(call.operand(0));
    return call.operand(1) instanceof SqlNodeList items
        ? new Condition.InList(value, nodes.each(items, nodes::value), span)
        : new Condition.InQuery(value, nodes.query(call.operand(1)), span);
  }

  private SqlNode quantified(SqlCall call, Span span) {
    SqlNode candidates =
        call.operand(1) instanceof SqlNodeList items && items.size() > 1
            ? new ArrayConstructor(values(items), span)
            : nodes.value(call.operand(1));
    String symbol = ((SqlQuantifyOperator) call.getOperator()).comparisonKind.sql;
    return new Condition.Quantified(
        nodes.value(call.operand(0)), symbol, call.getKind() == SqlKind.SOME, candidates, span);
  }

  TypeName type(SqlDataTypeSpec type) {
    Span span = nodes.span(type);
    return ((Cast)
            call(
                SqlStdOperatorTable.CAST.createCall(
                    span.pos(), SqlLiteral.createNull(span.pos()), type),
                span))
        .type();
  }

  WindowSpec window(SqlWindow window, Span span) {
    Template template = new Template(window, span);
    SqlWindow unnamed = (SqlWindow) template.withHoles(window);
    unnamed.setOperand(0, null);
    return requireNonNull(
        ((FunctionCall) template.read(() -> "f() OVER " + text(unnamed))).clauses().over());
  }

  private static String text(SqlNode node) {
    return node.toSqlString(
            config ->
                config
                    .withDialect(STANDARD)
                    .withAlwaysUseParentheses(false)
                    .withQuoteAllIdentifiers(false)
                    .withClauseStartsLine(false)
                    .withIndentation(0)
                    .withLineFolding(SqlWriterConfig.LineFolding.WIDE))
        .getSql()
        .replace(" BETWEEN ASYMMETRIC ", " BETWEEN ");
  }

  /** The text of one standard node, and what belongs in its holes. */
  private final class Template extends SqlShuttle {
    private final SqlNode original;
    private final Span span;
    private final List<SqlNode> fillings = new ArrayList<>();

    Template(SqlNode original, Span span) {
      this.original = original;
      this.span = span;
    }

    SqlNode withHoles(SqlCall call) {
      SqlNode[] operands = call.getOperandList().toArray(SqlNode[]::new);
      for (int i = 0; i < operands.length; i++) {
        boolean named =
            call instanceof SqlWindow
                ? i < 2
                : i == 1
                    && (call.getKind() == SqlKind.OVER
                        || call.getKind() == SqlKind.ARGUMENT_ASSIGNMENT);
        if (named && operands[i] instanceof SqlIdentifier) {
          operands[i] = hole(operands[i]);
        } else if (i == 0
            && DECORATIONS.contains(call.getKind())
            && operands[i] instanceof SqlBasicCall inner) {
          operands[i] = withHoles(inner);
        } else if (operands[i] != null
            && !(call instanceof SqlWindow && operands[i] instanceof SqlLiteral)) {
          operands[i] = holed(operands[i]);
        }
      }
      SqlOperator operator = call.getOperator();
      if (operator instanceof SqlFunction function
          && !function.getName().matches("[A-Za-z_][A-Za-z_0-9]*")) {
        throw StandardNodes.unsupported(call, "the function " + function.getName());
      }
      return operator.createCall(call.getFunctionQuantifier(), call.getParserPosition(), operands);
    }

    private SqlNode holed(SqlNode operand) {
      if (operand instanceof SqlNodeList list) {
        return nodes.each(list, this::holed);
      } else if (operand instanceof Node) {
        return hole(operand);
      } else if (operand instanceof SqlWindow || CLAUSES.contains(operand.getKind())) {
        return withHoles((SqlCall) operand);
      }
      boolean keywords =
          operand instanceof SqlDataTypeSpec
              || operand instanceof SqlIntervalQualifier
              || (operand instanceof SqlLiteral literal
                  && literal.getTypeName() == SqlTypeName.SYMBOL)
              || (operand instanceof SqlIdentifier name && name.isStar() && name.names.size() == 1);
      return keywords ? operand : hole(operand);
    }

    private SqlNode hole(SqlNode operand) {
      fillings.add(operand);
      return new SqlIdentifier(Integer.toString(fillings.size() - 1), SqlParserPos.QUOTED_ZERO);
    }

    SqlNode read(Supplier<String> standard) {
      String what =
          original instanceof SqlCall call ? call.getOperator().getName() : original.toString();
      SqlNode parsed;
      try {
        String sql = span.notation().printer().respell(standard.get());
        // Whether a backslash ends a string depends on a setting that Calcite knows nothing of.
        if (sql.contains("\\")) {
          throw StandardNodes.unsupported(original, what);
        }
        parsed = span.notation().expression(sql);
      } catch (RuntimeException | AssertionError e) {
        throw StandardNodes.unsupported(
            original, "in this dialect, " + what + " as it stands here");
      }
      return requireNonNull(parsed.accept(this));
    }

    @Override
    public SqlNode visit(SqlIdentifier name) {
      Integer hole = name.isSimple() ? Ints.tryParse(name.getSimple()) : null;
      if (hole == null && !name.toString().matches("(?i)true|false")) {
        // The dialect has taken one of the standard's keywords for a column.
        throw StandardNodes.unsupported(
            original, "in this dialect, " + Ascii.toUpperCase(name.toString()));
      }
      return hole == null ? name.clone(span.pos()) : nodes.value(fillings.get(hole));
    }

    @Override
    public SqlNode visit(SqlLiteral literal) {
      return literal.clone(span.pos());
    }

    /** Errors are reported at the host's node, and the text with holes is forgotten. */
    @Override
    public SqlNode visit(SqlCall call) {
      return call instanceof Phrase phrase
          ? phrase.with(
              phrase.getOperandList().stream()
                  .map(operand -> operand.accept(this))
                  .toArray(SqlNode[]::new),
              span)
          : requireNonNull(super.visit(call));
    }
  }
}
