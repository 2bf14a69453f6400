package org.kbuildlint;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.File;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.source.Location;

/** Holds the layout that docs/architecture.md describes. */
class PackagesTest {
  private static final String TOP = "org.kbuildlint.";
  private static final List<String> LAYERS =
      List.of(
          "source",
          "preprocessor",
          "intent",
          "logic",
          "make",
          "kconfig",
          "kbuild",
          "analysis",
          "rules",
          "history",
          "report",
          "sonar",
          "cli");
  private static final JavaClasses ENGINE =
      new ClassFileImporter()
          .importUrl(Location.class.getProtectionDomain().getCodeSource().getLocation());

  private static void keepsClear(String user, String used) {
    noClasses()
        .that()
        .resideInAPackage(TOP + user + "..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(TOP + used + "..")
        .check(ENGINE);
  }

  @Test
  void importsPointAtLowerLayersOnly() {
    assertThat(ENGINE.stream().map(type -> type.getPackageName().split("\\.")[2]).distinct())
        .containsExactlyInAnyOrderElementsOf(LAYERS);
    for (int i = 0; i < LAYERS.size(); i++) {
      for (String higher : LAYERS.subList(i + 1, LAYERS.size())) {
        keepsClear(LAYERS.get(i), higher);
      }
    }
    keepsClear("kconfig", "make");
    keepsClear("cli", "sonar");
  }

  @Test
  void noPackagesDependOnEachOther() {
    slices().matching(TOP + "(**)").should().beFreeOfCycles().check(ENGINE);
  }

  @Test
  void aRunOfMakeCannotTouchTheGraph() {
    noClasses()
        .that()
        .resideInAPackage(TOP + "kbuild.folder")
        .should()
        .accessClassesThat()
        .haveFullyQualifiedName(BuildGraph.class.getName())
        .check(ENGINE);
  }

  @ParameterizedTest
  @CsvSource({"org.sonar, sonar", "picocli, cli", "org.sat4j, logic"})
  void eachLibraryStaysInOneLayer(String library, String owner) {
    noClasses()
        .that()
        .resideOutsideOfPackage(TOP + owner + "..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library + "..")
        .check(ENGINE);
  }

  @Test
  void eachPackageSaysWhatItIsFor() {
    for (String name : ENGINE.stream().map(JavaClass::getPackageName).distinct().toList()) {
      assertThat(
              new File("src/main/java", name.replace('.', '/'))
                  .list((folder, file) -> file.endsWith(".java")))
          .as(name)
          .contains("package-info.java");
    }
  }
}
