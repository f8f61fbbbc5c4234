package io.tenantgate.gateway;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class BoundariesTest {
  final JavaClasses classes =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.tenantgate.gateway");

  @Test
  void theGatewayOpensNoDatabaseAndNoWebSession() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.sql..", "javax.sql..", "io.tenantgate.auth..")
        .orShould()
        .dependOnClassesThat()
        .haveSimpleName("WebSession")
        .check(classes);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("io.tenantgate.gateway.(*)..").should().beFreeOfCycles().check(classes);
  }
}
