package org.patois.postgresql.validate;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.patois.function.Routine;
import org.patois.function.Volatility;
import org.patois.plan.Expr;
import org.patois.plan.Exprs;
import org.patois.type.Category;
import org.patois.type.DataType;
import org.patois.validate.Binding;
import org.patois.validate.definition.StoredExpressions;

/** PostgreSQL keeps only immutable calls: see "Function Volatility Categories" in the manual. */
final class PostgresStoredExpressions extends StoredExpressions {
  /** PostgreSQL's immutable functions that take the session here, as a formality. */
  private static final Pattern IMMUTABLE = Pattern.compile("overlaps|jsonb?_object");

  /** PostgreSQL expands these, and so sees how their operands become text. */
  private static final Set<String> THROUGH_TEXT =
      Set.of("||", "quote_literal", "quote_nullable", "$convert");

  PostgresStoredExpressions(Binding binding) {
    super(binding);
  }

  @Override
  protected boolean isUnsteady(Routine routine, Expr call) {
    if (routine.volatility() != Volatility.STABLE || IMMUTABLE.matcher(routine.name()).matches()) {
      return false;
    }
    List<DataType> operands = Exprs.types(call.getOperands());
    if (THROUGH_TEXT.contains(routine.name()) && call.dataType().category() == Category.STRING) {
      return operands.stream().anyMatch(PostgresStoredExpressions::hasStableText);
    }
    return !(routine.name().equals("age") && operands.size() == 2);
  }

  private static boolean hasStableText(DataType type) {
    return switch (type.category()) {
      case DATETIME -> !type.name().matches("time(tz)?");
      case TIMESPAN, ARRAY, COMPOSITE, ENUM -> true;
      default -> false;
    };
  }
}
