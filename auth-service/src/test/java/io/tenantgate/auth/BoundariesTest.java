package io.tenantgate.auth;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.tenantgate.auth.session.SessionStore;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.session.StoredSession;
import io.tenantgate.common.tenant.SessionPolicy;
import org.junit.jupiter.api.Test;
import org.springframework.data.jdbc.repository.query.Query;

class BoundariesTest {
  final JavaClasses classes =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.tenantgate.auth");

  @Test
  void packagesFormNoCycle() {
    slices().matching("io.tenantgate.auth.(*)..").should().beFreeOfCycles().check(classes);
  }

  @Test
  void onlyAdmissionMakesSessions() {
    noClasses()
        .that()
        .doNotHaveSimpleName("Admission")
        .should()
        .callMethod(SessionStore.class, "admit", StoredSession.class, SessionPolicy.class)
        .check(classes);
  }

  @Test
  void everyStatementOnATenantsTableNamesTheTenant() {
    var statements =
        classes.stream()
            .flatMap(type -> type.getMethods().stream())
            .filter(method -> method.isAnnotatedWith(Query.class))
            .filter(
                method ->
                    method
                        .getAnnotationOfType(Query.class)
                        .value()
                        .matches(
                            ".*\\b(tenant_user|api_key|remember_me|audit_event|routing_history|tenant_logo|totp|recovery_code|passkey|application|application_login|moved_login|session_grant|issuer_key|oauth_token|identity_provider|provider_link|provider_session|ops_origin)\\b.*"))
            .toList();
    assertThat(statements)
        .hasSizeGreaterThan(25)
        .allSatisfy(
            method -> {
              assertThat(method.getRawParameterTypes().get(0).isEquivalentTo(TenantId.class))
                  .as(method.getFullName())
                  .isTrue();
              assertThat(method.getAnnotationOfType(Query.class).value())
                  .containsPattern("WHERE tenant_id = :tenant|VALUES \\(:tenant");
            });
  }
}
