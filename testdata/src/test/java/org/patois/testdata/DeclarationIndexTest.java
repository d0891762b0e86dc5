package org.patois.testdata;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.reflect.ClassPath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.patois.function.DeclarationIndex;
import org.patois.profile.Profile;
import org.patois.typing.Dialect;

/** A library trusts the index of declarations, and reads them only when they are called. */
class DeclarationIndexTest {
  private static final String COMMAND =
      "mvn -q test -pl testdata -am -Dtest=DeclarationIndexTest -Dsurefire.failIfNoSpecifiedTests=false -Dregenerate";

  @ParameterizedTest
  @CsvSource({
    "core, org.patois.intrinsic",
    "postgresql, org.patois.postgresql",
    "sqlite, org.patois.sqlite",
    "cockroachdb, org.patois.cockroachdb"
  })
  void indexIsCurrent(String module, String home) throws IOException {
    Set<String> lines = new TreeSet<>();
    for (ClassPath.ClassInfo info :
        ClassPath.from(getClass().getClassLoader()).getTopLevelClassesRecursive(home)) {
      Set<String> keys = DeclarationIndex.scan(info.load());
      if (!keys.isEmpty()) {
        lines.add(info.getName() + "\t" + String.join("\t", keys) + "\n");
      }
    }
    Path index =
        Path.of(
            "../dialects",
            module,
            "src/main/resources",
            home.replace('.', '/'),
            DeclarationIndex.RESOURCE);
    if (System.getProperty("regenerate") != null) {
      Files.writeString(index, String.join("", lines));
    }
    assertEquals(
        String.join("", lines),
        Files.readString(index),
        index + " is out of date. Run: " + COMMAND);
  }

  @Test
  void everyMethodFitsItsSignature() {
    for (String profile : Profile.builtIn()) {
      Dialect dialect = Dialect.named(profile);
      assertDoesNotThrow(() -> dialect.library().checked(), profile);
      assertDoesNotThrow(() -> dialect.routineNames().forEach(dialect::routines), profile);
    }
  }
}
