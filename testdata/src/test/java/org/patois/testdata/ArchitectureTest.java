package org.patois.testdata;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.google.common.collect.ObjectArrays;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.patois.profile.Family;

/** Holds the borders between modules and between packages. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.patois");

  private static final String[] VALUES = packages("error", "session", "math", "type", "function");
  private static final String[] LIBRARIES = packages("postgresql", "sqlite", "cockroachdb");
  private static final String[] LANGUAGE =
      packages(
          "profile",
          "interop",
          "client",
          "syntax",
          "parse",
          "plan",
          "catalog",
          "intrinsic",
          "typing",
          "validate",
          "eval");
  private static final String[] ADAPTER =
      packages("storage", "execution", "codegen", "engine", "host", "jdbc");

  private static String[] packages(String... names) {
    return Arrays.stream(names).map(name -> "org.patois." + name + "..").toArray(String[]::new);
  }

  @Test
  void eachLayerUsesOnlyThoseBelowIt() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("values")
        .definedBy(VALUES)
        .layer("libraries")
        .definedBy(LIBRARIES)
        .layer("language")
        .definedBy(LANGUAGE)
        .layer("rules")
        .definedBy(packages("rules"))
        .layer("adapter")
        .definedBy(ADAPTER)
        .layer("shell")
        .definedBy(packages("shell"))
        .whereLayer("values")
        .mayNotAccessAnyLayer()
        .whereLayer("libraries")
        .mayOnlyAccessLayers("values")
        .whereLayer("language")
        .mayOnlyAccessLayers("values", "libraries")
        .whereLayer("rules")
        .mayOnlyAccessLayers("values", "language")
        .whereLayer("adapter")
        .mayOnlyAccessLayers("values", "libraries", "language", "rules")
        .whereLayer("shell")
        .mayNotBeAccessedByAnyLayer()
        .check(PRODUCT);
  }

  @Test
  void packagesFormNoCycles() {
    slices().matching("org.patois.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void onlyTheDialectsModuleAsksWhichDialectItServes() {
    noClasses()
        .that()
        .resideInAnyPackage(ObjectArrays.concat(ADAPTER, "org.patois.rules.."))
        .should()
        .accessField(Family.class, "POSTGRESQL")
        .orShould()
        .accessField(Family.class, "SQLITE")
        .orShould()
        .accessField(Family.class, "COCKROACHDB")
        .check(PRODUCT);
  }

  @Test
  void functionsKnowNothingOfCalcite() {
    noClasses()
        .that()
        .resideInAnyPackage(LIBRARIES)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.calcite..")
        .check(PRODUCT);
  }
}
