package org.patois.testdata.validator;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.adapter.java.ReflectiveSchema;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.tools.Frameworks;
import org.junit.jupiter.api.Test;
import org.patois.DialectPlanner;
import org.patois.Patois;

/** What a host can ask of {@link DialectPlanner#validator}. */
class DialectValidatorTest {
  /** A host's schema. */
  public static final class Office {
    public final Person[] staff = {};
  }

  /** A row of it. */
  public static final class Person {
    public int id;
    public String name;
  }

  private DialectPlanner planner;
  private SqlValidator validator;

  private SqlNode parse(Patois dialect, String sql) {
    SchemaPlus root = Frameworks.createRootSchema(false);
    planner = dialect.planner(root.add("OFFICE", new ReflectiveSchema(new Office())));
    validator = planner.validator();
    return planner.parse(sql);
  }

  private String types(List<? extends SqlNode> nodes) {
    List<String> types = new ArrayList<>();
    nodes.forEach(node -> types.add(validator.getValidatedNodeType(node).toString()));
    return String.join(", ", types);
  }

  @Test
  void eachExpressionHasItsType() {
    SqlOrderBy query =
        (SqlOrderBy)
            parse(
                Patois.POSTGRESQL,
                "SELECT id / 2.0 AS half, count(*), 'a', (SELECT now()) FROM staff WHERE id > $1"
                    + " GROUP BY half ORDER BY 2 DESC, half");
    validator.validate(query);
    SqlSelect select = (SqlSelect) query.query;
    assertEquals("numeric, bigint, text, timestamp with time zone", types(select.getSelectList()));
    SqlCall division = ((SqlCall) select.getSelectList().get(0)).operand(0);
    assertEquals("integer, numeric", types(division.getOperandList()));
    assertEquals("boolean", types(List.of(select.getWhere())));
    assertEquals("integer, integer", types(((SqlCall) select.getWhere()).getOperandList()));
    assertEquals("numeric", types(select.getGroup()));
    assertEquals("bigint, numeric", types(query.orderList));
    assertEquals(4, validator.getValidatedNodeType(query).getFieldCount());
  }

  @Test
  void soHaveAPlainNameAndAHostsOwnNode() {
    SqlSelect query =
        (SqlSelect) parse(Patois.SQLITE, "SELECT * FROM (SELECT id, name FROM staff)");
    SqlParserPos pos = SqlParserPos.ZERO;
    SqlCall test =
        SqlStdOperatorTable.LIKE.createCall(
            pos, new SqlIdentifier("name", pos), SqlLiteral.createCharString("a%", pos));
    query.setWhere(test);
    validator.validate(query);
    SqlSelect inner = ((SqlCall) query.getFrom()).operand(0);
    assertEquals("integer, text", types(inner.getSelectList()));
    assertEquals("text, text", types(test.getOperandList()));
    assertEquals("bool", types(List.of(test)));
  }

  @Test
  void soHaveTheKeysOfACompound() {
    SqlOrderBy query =
        (SqlOrderBy)
            parse(Patois.POSTGRESQL, "SELECT 1 AS a, 'x' UNION SELECT 2.5, 'y' ORDER BY 2 DESC, a");
    validator.validate(query);
    assertEquals("text, numeric", types(query.orderList));
  }

  @Test
  void aColumnThatIsPassedOnHasAnOrigin() {
    SqlNode query =
        parse(
            Patois.POSTGRESQL,
            "SELECT s.name, s.id + 1, i.n FROM staff s JOIN (SELECT id AS n FROM office.staff) i"
                + " ON i.n = s.id ORDER BY 2");
    assertEquals(
        Arrays.asList(List.of("OFFICE", "staff", "name"), null, List.of("OFFICE", "staff", "id")),
        validator.getFieldOrigins(validator.validate(query)));
  }

  @Test
  void parametersHaveTheTypesThatTheirPlacesImply() {
    SqlNode query = parse(Patois.POSTGRESQL, "SELECT $3, $2::date FROM staff WHERE id IN ($1, $1)");
    assertEquals(
        "RecordType(integer ?0, date ?1, text ?2)",
        validator.getParameterRowType(validator.validate(query)).toString());
  }
}
