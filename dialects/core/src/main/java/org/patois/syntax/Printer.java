package org.patois.syntax;

import com.google.common.base.Ascii;
import com.google.common.collect.Lists;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlAbstractParserImpl;
import org.jspecify.annotations.Nullable;
import org.patois.profile.Precedence;
import org.patois.profile.Profile;
import org.patois.profile.Switch;

/**
 * Writes trees as SQL. Each node writes itself, and asks this class for whatever an engine spells
 * in its own way.
 */
public abstract class Printer {
  /** Words that no profile reserves, but that start a clause where a name could also stand. */
  private static final Set<String> CLAUSE_WORDS =
      Set.of(
          "groups",
          "indexed",
          "localtime",
          "localtimestamp",
          "partition",
          "raise",
          "range",
          "recursive",
          "unbounded",
          "window");

  private static final Pattern WORD = Pattern.compile("[A-Za-z_][A-Za-z_0-9]*");

  protected final Profile profile;
  private final StringBuilder sql = new StringBuilder();
  private boolean alwaysParenthesizes;
  private int openItems;

  protected Printer(Profile profile) {
    this.profile = profile;
  }

  /** A literal's text. */
  protected String literal(Literal.Kind kind, String content) {
    return switch (kind) {
      case NUMBER -> content;
      case STRING -> quote(content, '\'');
      case BITS -> Ascii.toUpperCase(content.charAt(0)) + quote(content.substring(1), '\'');
      case BYTES ->
          "x'" + HexFormat.of().formatHex(content.getBytes(StandardCharsets.ISO_8859_1)) + "'";
      case BOOLEAN -> Ascii.toUpperCase(content);
      case NULL -> "NULL";
    };
  }

  /** The parameter with a number from 1. */
  protected abstract String parameter(int number);

  protected abstract String type(TypeName type);

  /** A name in quotes that cannot be taken for a string's. */
  protected abstract String quotedName(String name);

  /** The name of a function, so that the call is not read as a special form. */
  protected abstract String function(String name);

  /** Whether a function with no arguments is called by a keyword, with no parentheses. */
  protected abstract boolean isCalledBare(String name);

  /** Writes the offset and count of a query; either may be null. */
  protected abstract void limit(@Nullable SqlNode offset, @Nullable SqlNode fetch);

  /** What goes before a query that is a term of another; a closing parenthesis follows it. */
  protected abstract String termOpening();

  /** Whether {@code a earlier b later c} groups from the left. */
  protected abstract boolean chains(SqlKind earlier, SqlKind later);

  /**
   * Turns Calcite's text for one standard call or literal into the engine's. Each operand in it is
   * a quoted number, such as {@code "0"}.
   */
  protected abstract String respell(String standard);

  protected String symbol(String symbol) {
    return symbol;
  }

  protected String groupingSets(SqlKind kind) {
    return words(kind);
  }

  protected String nullTest(boolean negated) {
    return negated ? " IS NOT NULL" : " IS NULL";
  }

  /** The hint to use an index, if any, where it follows the table's name. */
  protected String hintBeforeAlias(@Nullable String index) {
    return "";
  }

  protected String hintAfterAlias(@Nullable String index) {
    return "";
  }

  /** Whether the LIMIT of an UPDATE or DELETE comes after its RETURNING. */
  protected boolean limitFollowsReturning() {
    return false;
  }

  /** The text of a tree, which may hold standard nodes. */
  static String sql(Node node) {
    return node.span().notation().printer().capture(node);
  }

  /** Serves {@code SqlNode.unparse}. The precedences are not 0 under one of Calcite's own nodes. */
  static void unparse(Node node, SqlWriter writer, int leftPrec, int rightPrec) {
    Printer out = node.span().notation().printer();
    out.alwaysParenthesizes = writer.isAlwaysUseParentheses();
    SqlNode tree = new StandardNodes(node.span()).any((SqlNode) node);
    boolean nested = leftPrec > 0 || rightPrec > 0;
    boolean enclosed =
        tree.isA(SqlKind.QUERY)
            ? !writer.inQuery() || (nested && !(tree instanceof Select))
            : nested && isOpen(tree);
    writer.literal(enclosed ? "(" + out.capture(tree) + ")" : out.capture(tree));
  }

  /** Writes text as it is, nodes, lists with commas, and the results of the methods below. */
  public final void print(@Nullable Object... parts) {
    for (Object part : parts) {
      if (part instanceof Node node) {
        openItems += node instanceof Select ? 1 : 0;
        node.write(this);
        openItems -= node instanceof Select ? 1 : 0;
      } else if (part instanceof List<?> list) {
        for (int i = 0; i < list.size(); i++) {
          print(i > 0 ? ", " : "", list.get(i));
        }
      } else if (part instanceof Runnable step) {
        step.run();
      } else if (part != null) {
        sql.append(part);
      }
    }
  }

  /** Writes a part, and returns its text. */
  final String capture(Object part) {
    int start = sql.length();
    print(part);
    return sql.substring(start);
  }

  /** Whether the select list that is being written is within no other SELECT. */
  final boolean isOutermost() {
    return openItems <= 1;
  }

  /** Some words and their content, unless that is null or an empty list. */
  public final Runnable clause(String words, @Nullable Object content) {
    return () -> {
      if (content != null && !(content instanceof List<?> list && list.isEmpty())) {
        boolean opened = words.startsWith(" ") && sql.charAt(sql.length() - 1) == '(';
        print(opened ? words.substring(1) : words, content);
      }
    };
  }

  /** An operand, in parentheses unless no operator could take a part of it. */
  public final Runnable operand(SqlNode node) {
    return enclose(node, isOpen(node));
  }

  /** An operand, in parentheses unless the profile binds it more tightly than its operator. */
  final Runnable operand(SqlNode node, Phrase operator) {
    Precedence inner = precedence(node);
    Precedence outer = precedence(operator);
    return enclose(
        node, isOpen(node) && (inner == null || outer == null || inner.level() <= outer.level()));
  }

  /** As {@link #operand(SqlNode, Phrase)}, so that a long sum does not nest its parentheses. */
  final Runnable leftOperand(SqlNode node, Phrase operator) {
    Precedence inner =
        node instanceof OperatorCall call && !call.isPrefix() ? precedence(node) : null;
    return inner != null
            && inner.equals(precedence(operator))
            && inner.associativity() == Precedence.Associativity.LEFT
        ? enclose(node, false)
        : operand(node, operator);
  }

  private @Nullable Precedence precedence(SqlNode node) {
    return alwaysParenthesizes || !(node instanceof OperatorCall || node instanceof Logical)
        ? null
        : profile
            .precedence()
            .get(node.getKind() == SqlKind.NOT ? "prefix NOT" : ((Phrase) node).operatorName());
  }

  private static boolean isOpen(SqlNode node) {
    return node instanceof Phrase phrase
        ? phrase.isOpen()
        : node instanceof Literal literal
            && literal.kind() == Literal.Kind.NUMBER
            && literal.content().startsWith("-");
  }

  private Runnable enclose(SqlNode node, boolean parenthesized) {
    return () -> print(parenthesized ? "(" : "", node, parenthesized ? ")" : "");
  }

  /** A value where the grammar takes only a constant, which may have a type's name before it. */
  final Runnable constant(SqlNode node) {
    return node instanceof Cast cast && Literal.is(cast.value(), Literal.Kind.STRING)
        ? () -> print(cast.type(), " ", cast.value())
        : operand(node);
  }

  /** A query as a term of a larger one. */
  final Runnable term(SqlNode query, boolean bare) {
    return () -> print(bare ? "" : termOpening(), query, bare ? "" : ")");
  }

  /** A table within a join or within parentheses. */
  final Runnable joined(SqlNode table) {
    return table instanceof Queries.Join join ? () -> join.write(this, false) : () -> print(table);
  }

  final void tail(SqlOrderBy tail) {
    print(clause(" ORDER BY ", tail.orderList));
    limit(tail.offset, tail.fetch);
  }

  /** A name, in quotes if it needs them. */
  public final String name(String name) {
    String upper = Ascii.toUpperCase(name);
    String lower = Ascii.toLowerCase(name);
    boolean keyword =
        profile.functionNames().contains(lower)
            || profile.precedence().containsKey(upper)
            || CLAUSE_WORDS.contains(lower)
            || (SqlAbstractParserImpl.getSql92ReservedWords().contains(upper)
                && !lower.matches("true|false"));
    return isPlain(name) && !keyword ? name : quotedName(name);
  }

  final String name(List<String> names) {
    return String.join(".", Lists.transform(names, this::name));
  }

  /** Whether a name is one word that is not reserved, and that the lexer would leave as it is. */
  protected final boolean isPlain(String name) {
    String lower = Ascii.toLowerCase(name);
    return WORD.matcher(name).matches()
        && !profile.reserved().contains(lower)
        && (lower.equals(name) || !profile.has(Switch.FOLD_NAMES));
  }

  /** Applies some regular expressions in order, each with its replacement. */
  protected static String replaceAll(String text, Map<String, String> replacements) {
    String result = text;
    for (Map.Entry<String, String> replacement : replacements.entrySet()) {
      result = result.replaceAll(replacement.getKey(), replacement.getValue());
    }
    return result;
  }

  protected static String quote(String text, char quote) {
    return quote + text.replace("" + quote, "" + quote + quote) + quote;
  }

  /** The keywords that a constant is named after. */
  static String words(Enum<?> constant) {
    return constant.name().replace('_', ' ');
  }
}
