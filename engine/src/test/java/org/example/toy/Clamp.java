package org.example.toy;

import org.apache.calcite.sql.SqlNode;
import org.patois.parse.Grammar;
import org.patois.parse.Token;
import org.patois.syntax.Phrase;
import org.patois.syntax.Printer;
import org.patois.syntax.Span;
import org.patois.typing.Call;
import org.patois.typing.Typed;
import org.patois.typing.Typing;
import org.patois.validate.scope.Scope;

/** {@code CLAMP(value FROM low TO high)}: the form's node, parser and binder. */
public final class Clamp extends Phrase {
  public Clamp(SqlNode value, SqlNode low, SqlNode high, Span span) {
    super(span, value, low, high);
  }

  static SqlNode parse(Grammar grammar, Token keyword) {
    SqlNode value = grammar.expression();
    grammar.tokens.expect("from");
    SqlNode low = grammar.expression();
    grammar.tokens.expect("to");
    SqlNode high = grammar.expression();
    grammar.tokens.expect(")");
    return new Clamp(value, low, high, grammar.tokens.span(keyword));
  }

  @Override
  public void write(Printer out) {
    out.print("CLAMP(", part(0), " FROM ", part(1), " TO ", part(2), ")");
  }

  Typed bind(Scope scope) {
    Typing typing = scope.binding.typing;
    Typed[] operands = scope.expressions().values(getOperandList(), null).toArray(Typed[]::new);
    return typing.invoke(typing.resolve(Call.function("$clamp", operands)));
  }
}
