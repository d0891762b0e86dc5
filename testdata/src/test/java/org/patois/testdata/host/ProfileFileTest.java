package org.patois.testdata.host;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.Patois;
import org.patois.error.SqlError;
import org.patois.function.SqlFunction;
import org.patois.profile.Choice;
import org.patois.profile.Profile;
import org.patois.profile.Switch;
import org.patois.testdata.Sql;

/** Users' profiles and functions. */
class ProfileFileTest {
  @TempDir Path folder;

  /** Supplies REGEXP and MATCH, and overrides LIKE and GLOB. */
  public static final class Matching {
    @SqlFunction(
        value = {"regexp(text, text) -> bool", "match(text, text) -> bool"},
        help = "Java's patterns.")
    public static boolean regexp(String pattern, String text) {
      return java.util.regex.Pattern.compile(pattern).matcher(text).find();
    }

    @SqlFunction(
        value = {"like(text, text) -> bool", "glob(text, text) -> bool"},
        help = "Plain containment.")
    public static boolean contains(String part, String text) {
      return text.contains(part);
    }
  }

  private Connection open(String parent, String members) throws IOException, SQLException {
    Path file = Files.createTempFile(folder, "own", ".json");
    Files.writeString(
        file,
        "{\"version\": 1, \"name\": \"own\", \"extends\": \"" + parent + "\",\n" + members + "}");
    return DriverManager.getConnection("jdbc:patois:" + parent + ";profile=" + file);
  }

  private static String outcome(Connection connection, String sql) {
    try {
      return Sql.text(connection, sql);
    } catch (SQLException e) {
      return e.getSQLState();
    }
  }

  @ParameterizedTest
  @CsvFileSource(
      resources = "/profile-choices.txt",
      delimiterString = " => ",
      quoteCharacter = '\u0001')
  void aKeyChangesItsBehaviourOnItsConnectionAlone(
      String parent, String members, String sql, String before, String after)
      throws IOException, SQLException {
    try (Connection own = open(parent, members);
        Connection plain = DriverManager.getConnection("jdbc:patois:" + parent)) {
      assertEquals(List.of(before, after), List.of(outcome(plain, sql), outcome(own, sql)));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          "semantic": {} => :2:1: semantic: unknown key "semantic"; the nearest valid one is "semantics"
          "semantics": {"nanOrder": "last"} => :2:15: semantics.nanOrder: unknown value "last"; the nearest valid one is "least"
          "semantics": {"nullFirst": true} => the nearest valid one is "nullsFirst"
          "semantics": {"nullsFirst": "yes"} => expected true or false
          "semantics": {"timeZone": "Europe/Berln"} => :2:15: semantics.timeZone: unknown time zone "Europe/Berln"; the nearest valid one is "Europe/Berlin"
          "semantics": {"defaultCollation": "de-x-ic"} => the nearest valid one is "de-x-icu"
          "functions": {"disabled": ["randon"]} => :2:28: functions.disabled[0]: unknown function "randon"; the nearest valid one is "random"
          "functions": {"aliases": {"len": "lenght"}} => the nearest valid one is "length"
          "settings": {"DateStile": "ISO"} => the nearest valid one is "DateStyle"
          "settings": {"extra_float_digits": "9"} => :2:14: settings.extra_float_digits: 9 is outside
          """)
  void aMistakeIsRefusedWithItsPlace(String members, String message) {
    SQLException refusal = assertThrows(SQLException.class, () -> open("postgresql", members));
    assertEquals("F0000", refusal.getSQLState());
    assertTrue(refusal.getMessage().contains(message), refusal.getMessage());
  }

  @Test
  void theSchemaDescribesEveryProfileAndKey() throws IOException {
    ObjectMapper json = new ObjectMapper();
    JsonNode text = json.readTree(new File("../docs/profile.schema.json"));
    JsonSchema schema =
        JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012).getSchema(text);
    for (String profile : Profile.builtIn()) {
      assertEquals(
          Set.of(),
          schema.validate(
              json.readTree(
                  Profile.named(profile).family().getClass().getResource(profile + ".json"))));
    }
    assertEquals(
        Set.of(), schema.validate(json.readTree(new File("../docs/examples/reporting.json"))));
    assertFalse(
        schema
            .validate(
                json.readTree(
                    "{\"version\": 1, \"name\": \"x\", \"extends\": \"sqlite\", \"lexical\": {\"x\": true}}"))
            .isEmpty());
    Set<String> keys = new TreeSet<>(Set.of("lexical.maxNameBytes"));
    Arrays.stream(Switch.values()).forEach(key -> keys.add(key.section() + "." + key.key()));
    Arrays.stream(Choice.values()).forEach(key -> keys.add("semantics." + key.key()));
    Set<String> described = new TreeSet<>();
    for (String section : List.of("lexical", "semantics")) {
      text.at("/properties/" + section + "/properties")
          .fieldNames()
          .forEachRemaining(key -> described.add(section + "." + key));
    }
    assertEquals(keys, described);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "always"})
  void javaFunctionsSupplyAndOverrideSqlitesPatterns(String codegen) throws SQLException {
    String sql =
        "SELECT s REGEXP '^a.c$', s MATCH 'b+', s LIKE 'b', s GLOB 'a*' FROM (SELECT 'abc' AS s UNION SELECT 'x')";
    try (Connection own =
            DriverManager.getConnection(
                "jdbc:patois:sqlite;codegen="
                    + codegen
                    + ";functions="
                    + Matching.class.getName());
        Connection plain = DriverManager.getConnection("jdbc:patois:sqlite")) {
      assertEquals("1|1|1|0 0|0|0|0", Sql.text(own, sql));
      assertEquals("42883", Sql.state(plain, sql));
    }
    assertEquals(
        "42P13",
        assertThrows(SqlError.class, () -> Patois.SQLITE.withFunctions(String.class)).state());
  }
}
