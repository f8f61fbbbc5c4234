package io.tenantgate.common;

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
          .importPackages("io.tenantgate.common");

  @Test
  void thereIsNoWebStackAndNoSql() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.sql..", "jakarta..", "reactor..", "org.springframework.web..")
        .check(classes);
    noClasses()
        .that()
        .doNotHaveSimpleName("RedisConfiguration")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.springframework.data..")
        .check(classes);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("io.tenantgate.common.(*)..").should().beFreeOfCycles().check(classes);
  }
}
