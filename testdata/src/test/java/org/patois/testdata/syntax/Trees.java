package org.patois.testdata.syntax;

import java.util.List;
import org.apache.calcite.avatica.util.Casing;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.util.SqlShuttle;
import org.apache.calcite.sql.validate.SqlConformanceEnum;
import org.patois.parse.Notation;
import org.patois.profile.Profile;

/** Parses, copies and writes trees, for tests. */
final class Trees {
  private Trees() {}

  static SqlNode parse(String profile, String sql) {
    return Notation.of(Profile.named(profile)).statement(sql);
  }

  static SqlNode expression(String profile, String sql) {
    return Notation.of(Profile.named(profile)).expression(sql);
  }

  /** A tree of standard nodes, from Calcite's own parser. */
  static SqlNode standard(String sql) throws SqlParseException {
    return SqlParser.create(
            sql,
            SqlParser.config()
                .withUnquotedCasing(Casing.TO_LOWER)
                .withConformance(SqlConformanceEnum.LENIENT))
        .parseStmt();
  }

  /** A tree that shares no call, name or literal with another. */
  static SqlNode deepCopy(SqlNode tree) {
    return tree.accept(
        new SqlShuttle() {
          @Override
          public SqlNode visit(SqlCall call) {
            CallCopyingArgHandler copier = new CallCopyingArgHandler(call, true);
            call.getOperator().acceptCall(this, call, false, copier);
            return copier.result();
          }

          @Override
          public SqlNode visit(SqlIdentifier name) {
            return SqlNode.clone(name);
          }

          @Override
          public SqlNode visit(SqlLiteral literal) {
            return SqlNode.clone(literal);
          }

          @Override
          public SqlNode visit(SqlDynamicParam parameter) {
            return SqlNode.clone(parameter);
          }
        });
  }

  /** A tree with another node for each simple name that reads as a text. */
  static SqlNode replace(SqlNode tree, String name, SqlNode replacement) {
    return tree.accept(
        new SqlShuttle() {
          @Override
          public SqlNode visit(SqlIdentifier identifier) {
            return identifier.names.equals(List.of(name)) ? replacement : identifier;
          }
        });
  }

  static SqlIdentifier name(String name) {
    return new SqlIdentifier(name, SqlParserPos.ZERO);
  }

  static SqlNode number(String digits) {
    return SqlLiteral.createExactNumeric(digits, SqlParserPos.ZERO);
  }
}
