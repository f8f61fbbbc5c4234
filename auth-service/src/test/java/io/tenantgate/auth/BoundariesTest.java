package io.tenantgate.auth;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.tenantgate.auth.foundation.web.Fields;
import io.tenantgate.auth.foundation.web.JsonBody;
import io.tenantgate.auth.foundation.web.Submission;
import io.tenantgate.auth.session.SessionStore;
import io.tenantgate.common.session.StoredSession;
import io.tenantgate.common.tenant.SessionPolicy;
import java.util.List;
import org.junit.jupiter.api.Test;

class BoundariesTest {
  /** A subject may use those on the lines above its own. */
  static final List<List<String>> SUBJECTS =
      List.of(
          List.of("foundation"),
          List.of("directory"),
          List.of("session"),
          List.of("signin"),
          List.of("federation", "sso", "account"),
          List.of("admin"));

  static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.tenantgate.auth");

  @Test
  void everyClassBelongsToASubject() {
    classes()
        .that()
        .doNotHaveSimpleName("AuthService")
        .and()
        .doNotHaveSimpleName("package-info")
        .should()
        .resideInAnyPackage(packages(SUBJECTS, ""))
        .check(CLASSES);
  }

  @Test
  void aSubjectUsesOnlyThoseAboveIt() {
    for (int line = 0; line < SUBJECTS.size() - 1; line++) {
      for (String subject : SUBJECTS.get(line)) {
        noClasses()
            .that()
            .resideInAPackage("io.tenantgate.auth." + subject + "..")
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(packages(SUBJECTS.subList(line, SUBJECTS.size()), subject))
            .check(CLASSES);
      }
    }
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("io.tenantgate.auth.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void onlyAdmissionMakesSessions() {
    noClasses()
        .that()
        .doNotHaveSimpleName("Admission")
        .should()
        .callMethod(SessionStore.class, "admit", StoredSession.class, SessionPolicy.class)
        .check(CLASSES);
  }

  /** A service takes a {@link Submission}, and leaves its JSON to the record that reads it. */
  @Test
  void adminServicesSeeOnlyRecords() {
    noClasses()
        .that()
        .haveNameMatching(".*(Admin|AccountRecovery|DocumentApi.Operations)")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("tools.jackson..")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Fields.class, JsonBody.class)
        .orShould()
        .callMethod(Submission.class, "json")
        .check(CLASSES);
  }

  static String[] packages(List<List<String>> lines, String except) {
    return lines.stream()
        .flatMap(List::stream)
        .filter(subject -> !subject.equals(except))
        .map(subject -> "io.tenantgate.auth." + subject + "..")
        .toArray(String[]::new);
  }
}
