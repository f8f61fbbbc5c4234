package io.tenantgate.auth.admin.tenant;

import io.tenantgate.auth.directory.user.Roles;
import io.tenantgate.auth.foundation.web.Fields;
import io.tenantgate.auth.session.rememberme.RememberMeTokenRepository;
import io.tenantgate.common.format.InvalidValue;
import io.tenantgate.common.format.Message;
import io.tenantgate.common.format.Span;
import io.tenantgate.common.http.Origin;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.tenant.Pem;
import io.tenantgate.common.tenant.Routing;
import io.tenantgate.common.tenant.SessionPolicy;
import io.tenantgate.common.tenant.SignInPolicy;
import io.tenantgate.common.tenant.Tenant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;

/** Reads a tenant's document, filling in the defaults. */
public final class TenantInput {
  static final int MAX_PEM_LENGTH = 32_768;

  private TenantInput() {}

  static Tenant read(TenantId id, JsonNode body, Predicate<String> poolExists) {
    return Fields.read(
        body,
        fields -> {
          fields.ignore("id", "createdAt", "liveSessions");
          Tenant tenant =
              new Tenant(
                  fields.required("name", Fields.line(200), ""),
                  fields
                      .optional("status", Fields.oneOf(Tenant.Status.class))
                      .orElse(Tenant.Status.ACTIVE),
                  fields.object("routing", new RoutingInput(poolExists)::read).orElse(Routing.NONE),
                  fields.object("sessions", TenantInput::sessions).orElse(SessionPolicy.DEFAULT),
                  fields.object("signIn", TenantInput::signIn).orElse(SignInPolicy.DEFAULT),
                  new Tenant.Cors(
                      fields
                          .object("cors", cors -> cors.list("origins", 100, Origin::new))
                          .orElse(List.of())),
                  fields.object("permissions", TenantInput::permissions).orElse(Map.of()),
                  fields
                      .object("branding", TenantInput::branding)
                      .filter(set -> set.name() != null || set.color() != null)
                      .orElse(null));
          if (id.isPlatform() && tenant.status() != Tenant.Status.ACTIVE) {
            fields.reject(
                "status", "must be active for the platform, or no one could change it back");
          }
          if (id.isPlatform() && !tenant.signIn().passwords()) {
            fields.reject("signIn.passwords", Message.of("platform_passwords"));
          }
          if (id.isPlatform() && !tenant.routing().equals(Routing.NONE)) {
            fields.reject("routing", "cannot be set for the platform, which has no application");
          }
          return tenant;
        });
  }

  public static String pem(String text) {
    if (text.length() > MAX_PEM_LENGTH) {
      throw new InvalidValue("max_length", MAX_PEM_LENGTH);
    }
    Pem.certificates(text);
    return text;
  }

  static Function<String, Span> span(String least, String most) {
    return text -> {
      Span span = Span.parse(text);
      if (span.seconds() < Span.parse(least).seconds()
          || span.seconds() > Span.parse(most).seconds()) {
        throw new InvalidValue("range", least, most);
      }
      return span;
    };
  }

  private static Tenant.Branding branding(Fields fields) {
    return new Tenant.Branding(
        fields.optional("name", Fields.line(100)).orElse(null),
        fields.optional("color", TenantInput::color).orElse(null));
  }

  private static String color(String text) {
    if (!text.matches("#\\p{XDigit}{6}")) {
      throw new InvalidValue("color", "#2f55d4");
    }
    return text.toLowerCase(Locale.ROOT);
  }

  private static SessionPolicy sessions(Fields fields) {
    SessionPolicy usual = SessionPolicy.DEFAULT;
    return new SessionPolicy(
        fields.optional("idleTimeout", span("1s", "365d")).orElse(usual.idleTimeout()),
        fields.optional("maxLifetime", span("1s", "365d")).orElse(usual.maxLifetime()),
        fields.optional("rememberMe", span("0s", "365d")).orElse(usual.rememberMe()),
        fields.number("maxPerUser", 1, RememberMeTokenRepository.MAX_PER_USER, usual.maxPerUser()),
        fields
            .optional("onLimit", Fields.oneOf(SessionPolicy.OnLimit.class))
            .orElse(usual.onLimit()));
  }

  private static SignInPolicy signIn(Fields fields) {
    SignInPolicy usual = SignInPolicy.DEFAULT;
    return new SignInPolicy(
        fields
            .optional("captcha", Fields.oneOf(SignInPolicy.Captcha.class))
            .orElse(usual.captcha()),
        fields.optional("mfa", Fields.oneOf(SignInPolicy.Mfa.class)).orElse(usual.mfa()),
        fields.flag("basic", usual.basic()),
        fields.number("passwordMinLength", 8, 128, usual.passwordMinLength()),
        fields.flag("preAuthenticated", usual.preAuthenticated()),
        fields.flag("platformImpersonation", usual.platformImpersonation()),
        fields
            .object(
                "x509",
                x509 ->
                    new SignInPolicy.X509(
                        x509.required("ca", TenantInput::pem, ""),
                        x509.optional("username", Fields.oneOf(SignInPolicy.NameSource.class))
                            .orElse(SignInPolicy.NameSource.COMMON_NAME)))
            .orElse(null),
        fields.flag("passwords", usual.passwords()));
  }

  private static Map<String, List<String>> permissions(Fields fields) {
    Map<String, List<String>> permissions = new TreeMap<>();
    for (String role : fields.names()) {
      List<String> granted = fields.list(role, 200, Roles::name);
      try {
        permissions.put(Roles.name(role), granted);
      } catch (IllegalArgumentException e) {
        fields.reject(role, "is not a role's name: it " + e.getMessage());
      }
      if (permissions.size() > 200) {
        fields.reject(role, "is past the limit of 200 roles");
      }
    }
    return permissions;
  }
}
