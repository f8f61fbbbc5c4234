package io.tenantgate.auth.admin.tenant;

import io.tenantgate.auth.admin.pool.PoolAdmin;
import io.tenantgate.auth.directory.user.Roles;
import io.tenantgate.auth.foundation.web.Fields;
import io.tenantgate.common.access.PathPattern;
import io.tenantgate.common.format.InvalidValue;
import io.tenantgate.common.format.Message;
import io.tenantgate.common.http.Network;
import io.tenantgate.common.tenant.Routing;
import io.tenantgate.common.tenant.Rule;
import java.net.IDN;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.springframework.util.StringUtils;

/** Reads the {@code routing} part of a tenant's document. */
final class RoutingInput {
  static final int MAX_RULES = 200;

  private static final Pattern LABEL = Pattern.compile("[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?");

  private final Predicate<String> poolExists;

  RoutingInput(Predicate<String> poolExists) {
    this.poolExists = poolExists;
  }

  Routing read(Fields fields) {
    List<Routing.Target> targets =
        fields.objects(
            "targets",
            20,
            target ->
                new Routing.Target(
                    target.required("pool", this::pool, ""),
                    target.number("weight", 0, 1_000_000, 100)));
    List<String> named =
        targets.stream().map(Routing.Target::pool).filter(pool -> !pool.isEmpty()).toList();
    if (Set.copyOf(named).size() < named.size()) {
      fields.reject("targets", Message.of("repeated_pool"));
    }
    if (!targets.isEmpty() && targets.stream().allMatch(target -> target.weight() == 0)) {
      fields.reject("targets", Message.of("no_weight"));
    }
    return new Routing(
        targets,
        fields.list("hosts", 50, RoutingInput::host),
        fields.objects("rules", MAX_RULES, this::rule),
        fields.object("rateLimit", RoutingInput::rateLimit).orElse(null),
        fields.number("maxConcurrent", 1, 100_000, Routing.NONE.maxConcurrent()),
        fields.optional("timeout", TenantInput.span("1s", "1h")).orElse(Routing.NONE.timeout()));
  }

  static String method(String text) {
    if (!text.matches("[A-Za-z-]{1,20}")) {
      throw new InvalidValue("http_method");
    }
    return text.toUpperCase(Locale.ROOT);
  }

  private Rule rule(Fields fields) {
    Rule rule =
        new Rule(
            fields.required("path", RoutingInput::path, "/"),
            fields.list("methods", 20, RoutingInput::method),
            fields.flag("public", false),
            fields.list("roles", Roles.MAX_COUNT, Roles::name),
            fields.list("permissions", 100, Roles::name),
            fields.list("networks", 200, Network::new),
            fields.flag("fresh", false),
            fields.flag("mfa", false),
            fields.optional("pool", this::pool).orElse(null));
    if (rule.open()
        && (rule.fresh()
            || rule.mfa()
            || !rule.roles().isEmpty()
            || !rule.permissions().isEmpty())) {
      fields.reject("public", Message.of("public_rule"));
    }
    return rule;
  }

  private static Routing.RateLimit rateLimit(Fields fields) {
    fields.require("perSecond");
    int perSecond = fields.number("perSecond", 1, 1_000_000, 1);
    return new Routing.RateLimit(perSecond, fields.number("burst", 1, 10_000_000, perSecond));
  }

  private String pool(String name) {
    if (!PoolAdmin.isName(name) || !poolExists.test(name)) {
      throw new InvalidValue("unknown_pool");
    }
    return name;
  }

  private static String path(String text) {
    String pattern = Fields.line(512).apply(text);
    var unused = new PathPattern(pattern);
    if (pattern.startsWith("/auth/")) {
      throw new InvalidValue("path_reserved");
    }
    return pattern;
  }

  private static String host(String text) {
    String host =
        StringUtils.trimTrailingCharacter(IDN.toASCII(text.strip()).toLowerCase(Locale.ROOT), '.');
    if (host.length() > 253
        || !Arrays.stream(host.split("\\.", -1)).allMatch(LABEL.asMatchPredicate())) {
      throw new InvalidValue("host_name");
    }
    return host;
  }
}
