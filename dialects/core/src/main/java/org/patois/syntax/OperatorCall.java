package org.patois.syntax;

import java.util.List;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.patois.error.SqlError;

/** A symbol before one operand or between two. */
public final class OperatorCall extends Phrase {
  public OperatorCall(String symbol, List<SqlNode> operands, Span span) {
    super(span, symbol, operands);
    if (operands.size() > 2) {
      throw SqlError.unsupported(symbol + " with more than two operands");
    }
  }

  public String symbol() {
    return part(0);
  }

  public List<SqlNode> operands() {
    return part(1);
  }

  public boolean isPrefix() {
    return operands().size() == 1;
  }

  /** The first operand, which is the only one of a prefix operator. */
  public SqlNode left() {
    return operands().get(0);
  }

  public SqlNode right() {
    return operands().get(1);
  }

  @Override
  public SqlKind getKind() {
    return switch (operatorName()) {
      case "=" -> SqlKind.EQUALS;
      case "<>" -> SqlKind.NOT_EQUALS;
      case "<" -> SqlKind.LESS_THAN;
      case "<=" -> SqlKind.LESS_THAN_OR_EQUAL;
      case ">" -> SqlKind.GREATER_THAN;
      case ">=" -> SqlKind.GREATER_THAN_OR_EQUAL;
      case "+" -> SqlKind.PLUS;
      case "-" -> SqlKind.MINUS;
      case "*" -> SqlKind.TIMES;
      case "/" -> SqlKind.DIVIDE;
      case "%" -> SqlKind.MOD;
      case "prefix +" -> SqlKind.PLUS_PREFIX;
      case "prefix -" -> SqlKind.MINUS_PREFIX;
      default -> SqlKind.OTHER;
    };
  }

  @Override
  protected String operatorName() {
    return isPrefix() ? "prefix " + symbol() : symbol();
  }

  @Override
  protected boolean isOpen() {
    return true;
  }

  @Override
  public void write(Printer out) {
    if (isPrefix()) {
      // The space keeps the symbol apart from a sign that starts its operand.
      out.print(out.symbol(symbol()), " ", out.operand(left(), this));
    } else {
      out.print(
          out.leftOperand(left(), this),
          " ",
          out.symbol(symbol()),
          " ",
          out.operand(right(), this));
    }
  }
}
