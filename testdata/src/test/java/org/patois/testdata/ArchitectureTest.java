package org.patois.testdata;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** Holds the borders between modules and between packages. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.patois");

  private static final String[] VALUES = packages("error", "session", "math", "type", "function");
  private static final String[] LANGUAGE =
      packages(
          "postgresql",
          "sqlite",
          "cockroachdb",
          "spi",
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
        .whereLayer("language")
        .mayOnlyAccessLayers("values")
        .whereLayer("rules")
        .mayOnlyAccessLayers("values", "language")
        .whereLayer("adapter")
        .mayOnlyAccessLayers("values", "language", "rules")
        .whereLayer("shell")
        .mayNotBeAccessedByAnyLayer()
        .check(PRODUCT);
  }
}
