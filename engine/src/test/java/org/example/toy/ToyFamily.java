package org.example.toy;

import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.patois.parse.Syntax;
import org.patois.postgresql.PostgresFamily;
import org.patois.postgresql.parse.PostgresSyntax;
import org.patois.postgresql.validate.PostgresBindingRules;
import org.patois.postgresql.validate.PostgresExpressions;
import org.patois.type.DataType;
import org.patois.typing.TypeSystem;
import org.patois.typing.Typed;
import org.patois.validate.BindingRules;
import org.patois.validate.expression.ExpressionRules;
import org.patois.validate.scope.Scope;

/** PostgreSQL with one operator, one special form and one coercion rule of its own. */
public final class ToyFamily extends PostgresFamily {
  private static final long serialVersionUID = 1L;

  @Override
  public String key() {
    return "toy";
  }

  @Override
  public List<String> profiles() {
    return List.of("toy");
  }

  @Override
  public Syntax syntax() {
    return new PostgresSyntax() {
      @Override
      public Form form(String keyword) {
        return keyword.equals("clamp") ? Clamp::parse : super.form(keyword);
      }
    };
  }

  @Override
  public BindingRules bindingRules() {
    return new PostgresBindingRules() {
      @Override
      public ExpressionRules expressions() {
        return new PostgresExpressions() {
          @Override
          public Typed bind(SqlNode node, DataType desired, Scope scope) {
            return node instanceof Clamp clamp
                ? clamp.bind(scope)
                : super.bind(node, desired, scope);
          }
        };
      }
    };
  }

  @Override
  public TypeSystem typeSystem() {
    return new ToyTypes();
  }
}
