package io.tenantgate.common.settings;

import io.tenantgate.common.format.Span;
import io.tenantgate.common.http.CookieSettings;
import io.tenantgate.common.http.Origin;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.UnboundConfigurationPropertiesException;
import org.springframework.boot.context.properties.bind.handler.NoUnboundElementsBindHandler;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.UnboundElementsSourceFilter;
import org.springframework.core.env.Environment;

/** Collects mistakes in a service's settings. It never repeats the value of a secret. */
public final class SettingsCheck {
  private static final int MIN_SECRET_LENGTH = 32;

  /** The settings do not allow a start. */
  public static final class Failed extends RuntimeException {
    private Failed(List<String> mistakes) {
      super(String.join("\n", mistakes), null, false, false);
    }
  }

  private final List<String> mistakes = new ArrayList<>();

  /**
   * Reads everything under {@code tenantgate.}. Records unknown keys and values of the wrong type.
   * The default replaces such a value, so that the other checks can continue.
   */
  public <T> T bind(Environment environment, Class<T> type) {
    Set<ConfigurationPropertyName> mistyped = new HashSet<>();
    var noting =
        new NoUnboundElementsBindHandler(BindHandler.DEFAULT, new UnboundElementsSourceFilter()) {
          @Override
          public @Nullable Object onFailure(
              ConfigurationPropertyName name,
              Bindable<?> target,
              BindContext context,
              Exception error) {
            mistyped.add(name);
            mistakes.add(name + " must be " + describe(target.getType().toClass()));
            return null;
          }

          @Override
          public void onFinish(
              ConfigurationPropertyName name,
              Bindable<?> target,
              BindContext context,
              @Nullable Object result)
              throws Exception {
            try {
              super.onFinish(name, target, context, result);
            } catch (UnboundConfigurationPropertiesException e) {
              e.getUnboundProperties()
                  .forEach(
                      unbound ->
                          that(
                              mistyped.contains(unbound.getName()),
                              unbound.getName().toString(),
                              "is not a setting of this service"));
            }
          }
        };
    return Binder.get(environment).bindOrCreate("tenantgate", Bindable.of(type), noting);
  }

  private static String describe(Class<?> type) {
    return switch (type.getSimpleName()) {
      case "int" -> "a whole number";
      case "boolean" -> "true or false";
      case "Duration" -> "a duration such as 30s";
      case "DataSize" -> "a size such as 64MB";
      case "List" -> "a list, separated by commas";
      case "String" -> "text";
      default -> "a group of settings, and has no value of its own";
    };
  }

  /** A secret that may be left out. */
  public void optionalSecret(String setting, String value) {
    if (!value.isEmpty()) {
      secret(setting, value);
    }
  }

  public void that(boolean holds, String setting, String requirement) {
    if (!holds) {
      mistakes.add(setting + " " + requirement);
    }
  }

  public void secret(String setting, @Nullable String value) {
    that(
        value != null
            && value.length() >= MIN_SECRET_LENGTH
            && value.chars().allMatch(c -> c > ' ' && c < 127),
        setting,
        "must be set to "
            + MIN_SECRET_LENGTH
            + " or more ASCII characters without spaces (openssl rand -hex 32 makes one)");
  }

  /** Records the error if the parser, a value type's constructor, rejects the value. */
  public void parses(String setting, String value, Consumer<String> parser) {
    try {
      parser.accept(value);
    } catch (IllegalArgumentException e) {
      mistakes.add(setting + " " + e.getMessage() + "; found \"" + value + "\"");
    }
  }

  public void between(String setting, Duration value, Duration least, Duration most) {
    that(
        value.compareTo(least) >= 0 && value.compareTo(most) <= 0,
        setting,
        "must be from "
            + new Span(least.toSeconds())
            + " to "
            + new Span(most.toSeconds())
            + "; found "
            + value.toMillis()
            + "ms");
  }

  /** The settings that both services have. */
  public void shared(
      String publicUrl,
      String internalSecret,
      CookieSettings cookies,
      List<String> trustedOrigins) {
    trustedOrigins.forEach(origin -> parses("tenantgate.trusted-origins", origin, Origin::new));
    parses("tenantgate.public-url", publicUrl, Origin::new);
    secret("tenantgate.internal-secret", internalSecret);
    String sameSite = cookies.sameSite().toLowerCase(Locale.ROOT);
    that(
        Set.of("lax", "strict", "none").contains(sameSite),
        "tenantgate.cookies.same-site",
        "must be lax, strict or none; found \"" + sameSite + "\"");
    Origin.parse(publicUrl)
        .ifPresent(
            origin -> {
              that(
                  !sameSite.equals("none") || origin.isHttps(),
                  "tenantgate.cookies.same-site",
                  "can be none only with an https tenantgate.public-url");
              that(
                  cookies.domain() == null
                      || ("." + origin.host()).endsWith("." + cookies.domain()),
                  "tenantgate.cookies.domain",
                  "must be "
                      + origin.host()
                      + " or a parent of it; found \""
                      + cookies.domain()
                      + "\"");
            });
  }

  /** Empty means that the platform has no host name of its own. */
  public void adminHost(String host, String publicUrl) {
    that(
        host.matches("([a-z0-9-]+(\\.[a-z0-9-]+)*)?")
            && Origin.parse(publicUrl).filter(origin -> origin.host().equals(host)).isEmpty(),
        "tenantgate.admin-host",
        "must be a host name in lower case, other than the public URL's; found \"" + host + "\"");
  }

  public void finish() {
    if (!mistakes.isEmpty()) {
      throw new Failed(mistakes);
    }
  }
}
