package io.tenantgate.system.sso;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.Workspace;
import io.tenantgate.system.sso.ScriptedProvider.Answer;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.node.ObjectNode;

/**
 * Each recipe of {@code docs/guides/provider-recipes.md}, with the settings as they stand there,
 * against an imitation of that provider's answers.
 */
class ProviderRecipesIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  @AutoClose ScriptedProvider provider;

  @Test
  void entra() throws IOException {
    follow("Microsoft Entra ID", "/9188040d-6c67-4c5b-b112-36a304b66dad/v2.0");
    provider.discovery.put("subject_types_supported", List.of("pairwise"));
    provider.discovery.put(
        "token_endpoint_auth_methods_supported",
        List.of("client_secret_post", "private_key_jwt", "client_secret_basic"));
    provider.token = new Answer(400, "{error: 'invalid_grant', error_codes: [9002313]}");
    assertThat(provider.test().text("/warnings/0"))
        .contains("does not show whether the secret is right");
    provider.token = new Answer(401, "{error: 'invalid_client', error_codes: [7000215]}");
    assertThat(provider.test().text("/problem")).contains("AADSTS7000215");

    provider.userinfo = new Answer(200, "{sub: 'AAAA-pairwise', name: 'Ann Example'}");
    String ann = "{sub: 'AAAA-pairwise', ver: '2.0', preferred_username: 'Ann@acme.example', ";
    assertThat(provider.signIn(ann + "acct: 1}")).as("a guest").contains("cause=claim_mismatch");
    provider.signIn(ann + "acct: 0, roles: ['Finance']}");
    assertSignedIn("ann@acme.example", "['billing']");
    Client first = provider.browser;

    provider.save("{roleClaim: 'groups'}");
    for (String overage :
        List.of(
            "_claim_names: {groups: 'src1'}, _claim_sources: {src1: {endpoint: 'https://graph.example/getMemberObjects'}}",
            "hasgroups: true")) {
      assertThat(provider.signIn(ann + "acct: 0, " + overage + "}"))
          .contains("cause=claims_unknown");
      assertThat(provider.lastFailure()).contains("past 200 groups");
    }
    assertThat(first.me()).hasJson("/roles", "['billing']");

    provider.discovery.put("issuer", "https://login.example/{tenantid}/v2.0");
    assertThat(provider.test().text("/problem")).contains("your own directory");
  }

  @Test
  void google() throws IOException {
    follow("Google", "");
    assertThat(provider.test()).hasJson("/ok", "true").hasJson("/warnings", "[]");
    provider.token =
        new Answer(401, "{error: 'invalid_client', error_description: 'Unauthorized'}");
    assertThat(provider.test()).hasJson("/ok", "false");

    provider.userinfo =
        new Answer(200, "{sub: '1001', email: 'ann@gmail.example', email_verified: true}");
    assertThat(provider.signIn("{sub: '1001', email: 'ann@gmail.example', email_verified: true}"))
        .contains("cause=claim_mismatch");
    provider.signIn(
        "{sub: '1002', azp: 'tenantgate', hd: 'acme.example', email: 'ann@acme.example', email_verified: true}");
    assertSignedIn("ann@acme.example", "['member']");
  }

  @Test
  void okta() throws IOException {
    follow("Okta", "");
    provider.token =
        new Answer(
            400,
            "{errorCode: 'invalid_client', errorSummary: 'Invalid value for client_id.', errorCauses: []}");
    assertThat(provider.test().text("/problem")).contains("refuses the client id");

    // With an access token beside it, the ID token is thin.
    provider.userinfo =
        new Answer(
            200, "{sub: '00u1', email_verified: true, groups: ['Everyone', 'Staff', 'Finance']}");
    String thin =
        "{sub: '00u1', ver: 1, amr: ['pwd'], preferred_username: 'ann@acme.example', email: 'ann@acme.example'}";
    provider.signIn(thin);
    assertThat(Surfer.parameter(provider.asked, "scope")).contains("groups");
    assertSignedIn("ann@acme.example", "['billing']");

    provider.save(
        "{roleClaim: null, roleMappings: [], requiredClaims: {email: ['ann@acme.example']}}");
    provider.userinfo = new Answer(200, "{sub: '00u1', email_verified: false}");
    assertThat(provider.signIn(thin)).contains("cause=claim_mismatch");
    provider.userinfo = new Answer(429, "{errorCode: 'E0000047'}");
    assertThat(provider.signIn(thin)).contains("cause=claims_unknown");
  }

  @Test
  void auth0() throws IOException {
    follow("Auth0", "/");
    provider.token =
        new Answer(
            403, "{error: 'invalid_grant', error_description: 'Invalid authorization code'}");
    assertThat(provider.test()).hasJson("/ok", "true");
    provider.token = new Answer(401, "{error: 'access_denied', error_description: 'Unauthorized'}");
    assertThat(provider.test()).hasJson("/ok", "false");

    String ann =
        "{sub: 'auth0|64f1', nickname: 'ann', email: 'ann@acme.example', 'https://acme.example/roles': ['Staff', 'Finance'], email_verified: ";
    assertThat(provider.signIn(ann + "false}")).contains("cause=claim_mismatch");
    provider.save("{requiredClaims: {}}");
    assertThat(provider.signIn(ann + "false}"))
        .as("an unverified address as a name")
        .contains("error=provider_failed");
    provider.signIn(ann + "true}");
    assertSignedIn("ann@acme.example", "['billing']");
  }

  @Test
  void keycloak() throws IOException {
    follow("Keycloak", "/realms/staff");
    provider.token =
        new Answer(
            401,
            "{error: 'unauthorized_client', error_description: 'Invalid client or Invalid client credentials'}");
    assertThat(provider.test()).hasJson("/ok", "false");

    provider.userinfo = new Answer(200, "{sub: 'f3a1', preferred_username: 'ann'}");
    String ann =
        "{sub: 'f3a1', typ: 'ID', sid: 's1', preferred_username: 'ann', email: 'ann@acme.example', email_verified: true";
    assertThat(provider.signIn(ann + "}"))
        .as("before the mapper is switched on")
        .contains("cause=claim_mismatch");
    assertThat(provider.lastFailure()).contains("realm_access.roles");
    provider.signIn(ann + ", realm_access: {roles: ['offline_access', 'staff', 'finance']}}");
    assertSignedIn("ann", "['billing']");
  }

  void follow(String heading, String issuerPath) throws IOException {
    Matcher recipe =
        Pattern.compile("(?s)\n## " + heading + "\n.*?```json\n(.*?)```")
            .matcher(Files.readString(Workspace.HOME.resolve("docs/guides/provider-recipes.md")));
    assertThat(recipe.find()).isTrue();
    provider = new ScriptedProvider(deployment, acme, issuerPath);
    provider.save(((ObjectNode) Json.of(recipe.group(1))).put("url", provider.issuer).toString());
  }

  void assertSignedIn(String username, String roles) {
    assertThat(provider.browser.me()).hasText("/username", username).hasJson("/roles", roles);
  }
}
