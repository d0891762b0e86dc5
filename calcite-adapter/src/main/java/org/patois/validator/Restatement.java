package org.patois.validator;

import java.util.List;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.sql.validate.SqlValidator;
import org.patois.error.SqlError;
import org.patois.session.Session;
import org.patois.standard.call.Linkage;
import org.patois.standard.call.Operators;
import org.patois.type.DataType;
import org.patois.typing.Dialect;

/** What the writers of one statement share. */
final class Restatement {
  final Dialect dialect;
  final Session session;
  final SqlValidator host;
  final Operators operators;
  final Terms terms = new Terms();
  final HostOperators functions;
  final HostParameters parameters;
  final ExpressionWriter expressions;
  final SelectWriter selects = new SelectWriter(this);
  final QueryWriter queries = new QueryWriter(this);

  Restatement(
      Dialect dialect,
      Session session,
      SqlValidator host,
      HostOperators functions,
      List<DataType> parameterTypes) {
    this.dialect = dialect;
    this.session = session;
    this.host = host;
    this.operators =
        new Operators(dialect, new RexBuilder(host.getTypeFactory()), Linkage.lent(session));
    this.functions = functions;
    this.parameters = new HostParameters(dialect, operators, parameterTypes);
    this.expressions = new ExpressionWriter(this);
  }

  /** The error for what a host's validator and converter cannot do exactly. */
  static SqlError refusal(String what) {
    return SqlError.unsupported(what + ", in a host's validator,");
  }
}
