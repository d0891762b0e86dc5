package org.patois.testdata;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.patois.profile.Family;

/** Holds the borders between modules and between packages. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.patois");

  /** The modules whose classes each module may name. */
  private static final Map<String, Set<String>> USES =
      Map.of(
          "dialects/core", Set.of(),
          "dialects/postgresql", Set.of("dialects/core"),
          "dialects/sqlite", Set.of("dialects/core"),
          "dialects/cockroachdb", Set.of("dialects/core", "dialects/postgresql"),
          "rules", Set.of("dialects/core"),
          "engine", Set.of("dialects/core", "rules"),
          "calcite-adapter", Set.of("dialects/core", "rules", "engine"),
          "shell", Set.of("dialects/core", "calcite-adapter"));

  private static List<Path> sources(String module) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("..", module, "src", "main", "java"))) {
      List<Path> sources = files.filter(file -> file.toString().endsWith(".java")).toList();
      assertFalse(sources.isEmpty(), module);
      return sources;
    }
  }

  @Test
  void eachModuleUsesOnlyThoseThatItMay() throws IOException {
    Map<String, String> owners = new HashMap<>();
    for (String module : USES.keySet()) {
      for (Path file : sources(module)) {
        Path folder = Path.of("..", module, "src", "main", "java").relativize(file.getParent());
        String other = owners.put(folder.toString().replaceAll("[/\\\\]", "."), module);
        assertEquals(module, other == null ? module : other, "two modules share " + folder);
      }
    }
    Set<String> crossings = new TreeSet<>();
    for (JavaClass user : PRODUCT) {
      String module = owners.get(user.getPackageName());
      user.getDirectDependenciesFromSelf()
          .forEach(
              use -> {
                String used = owners.getOrDefault(use.getTargetClass().getPackageName(), module);
                if (!used.equals(module) && !USES.get(module).contains(used)) {
                  crossings.add(use.getDescription());
                }
              });
    }
    assertEquals(Set.of(), crossings);
  }

  @ParameterizedTest
  @ValueSource(strings = {"dialects/core", "rules", "engine", "integrations/flink"})
  void sharedCodeNamesNoEngine(String module) throws IOException {
    List<String> naming = new ArrayList<>();
    for (Path file : sources(module)) {
      Files.readAllLines(file).stream()
          .filter(line -> !line.matches("\\s*(/?\\*|//).*"))
          .filter(line -> line.matches("(?i).*(postgres|sqlite|cockroach).*"))
          .forEach(line -> naming.add(file.getFileName() + ": " + line.strip()));
    }
    assertEquals(List.of(), naming);
  }

  /** The exceptions match a family with a source or a URL, or put its name in a message. */
  @Test
  void nobodyAsksWhichEngineItServes() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.(Family|Database|SourceEngine|ConnectionUrl|DataOptions)")
        .should()
        .callMethod(Family.class, "key")
        .check(PRODUCT);
  }

  @Test
  void packagesFormNoCycles() {
    slices().matching("org.patois.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void functionsKnowNothingOfCalcite() {
    noClasses()
        .that()
        .resideInAnyPackage("..postgresql.*..", "..sqlite.*..", "..cockroachdb.*..")
        .and()
        .resideOutsideOfPackages(
            "..parse..", "..validate..", "..typing..", "..interop..", "..client..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.calcite..")
        .check(PRODUCT);
  }

  @Test
  void onlyItsOwnerChangesAField() {
    fields()
        .that()
        .doNotHaveModifier(JavaModifier.FINAL)
        .and()
        .doNotHaveModifier(JavaModifier.SYNTHETIC)
        .should()
        .bePrivate()
        .check(PRODUCT);
  }
}
