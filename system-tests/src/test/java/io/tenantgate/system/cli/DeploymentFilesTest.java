package io.tenantgate.system.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;

/** What docs/operating/deployment.md says of the files in {@code deploy}, without running them. */
class DeploymentFilesTest {
  static final String SETTING = "(TENANTGATE_[A-Z][A-Z_]*|(?<![\\w/.])tenantgate\\.[a-z][a-z.-]*)";

  final JsonNode compose;
  final JsonNode services;

  DeploymentFilesTest() throws IOException {
    compose = documents("compose.yaml").get(0);
    services = compose.required("services");
  }

  /** A service reports an unknown key in a file, but ignores an unknown variable. */
  @ParameterizedTest
  @ValueSource(strings = {"gateway", "auth"})
  void everySettingExists(String service) throws Exception {
    for (String text :
        List.of(
            services.required(service)
                + " "
                + documents("compose.mail.yaml").get(0).at("/services/" + service),
            kubernetesEnvironment(service).toString(),
            read("systemd/" + service + ".env")
                + read("systemd/tenantgate-" + service + ".service"))) {
      assertThat(found(SETTING, text))
          .map(SettingNames::asVariable)
          .contains("TENANTGATE_PUBLIC_URL")
          .isSubsetOf(SettingNames.of(service));
    }
    assertThat(found("# - " + SETTING, read("kubernetes/kustomization.yaml")))
        .isSubsetOf(SettingNames.of("auth"));
  }

  @Test
  void inComposeTheAuthServiceHasAWayOutAndTheStoresHaveNone() {
    assertThat(networks("auth")).anyMatch(network -> !isInternal(network));
    assertThat(networks("mysql")).allMatch(this::isInternal).isSubsetOf(networks("auth"));
    assertThat(networks("redis")).allMatch(this::isInternal).isSubsetOf(networks("auth"));
  }

  @Test
  void inComposeApplicationsReachOnlyTheGatewaysPublicPort() {
    for (String service : List.of("auth", "mysql", "redis")) {
      assertThat(networks(service)).isNotEmpty().doesNotContain("default");
      assertThat(services.required(service).has("ports")).isFalse();
    }
    assertThat(networks("gateway")).contains("default", "private");
    assertThat(text(services, "/gateway/environment/MANAGEMENT_SERVER_ADDRESS"))
        .isEqualTo("127.0.0.1");
  }

  @Test
  void inComposeTheGatewayCallsServicesByTheirPrivateAliases() {
    assertThat(text(services, "/gateway/environment/TENANTGATE_AUTH_SERVERS"))
        .isEqualTo("http://" + text(services, "/auth/networks/private/aliases/0") + ":8081");
    assertThat(text(services, "/gateway/environment/SPRING_DATA_REDIS_HOST"))
        .isEqualTo(text(services, "/redis/networks/private/aliases/0"));
  }

  @Test
  void inComposeImportsGoToDisk() {
    assertThat(text(services, "/auth/volumes/0")).isEqualTo("/tmp");
    assertThat(services.required("auth").has("tmpfs")).isFalse();
  }

  @Test
  void inComposeRedisHasTheSettingsOfTheManual() {
    assertThat(text(services, "/redis/command/2"))
        .contains(
            "maxmemory-policy noeviction",
            "appendonly yes",
            "hash-max-ziplist-value 1024",
            "repl-backlog-ttl 0",
            "lazyfree-lazy-expire yes");
  }

  @Test
  void theManualMakesEverySecretOfCompose() throws IOException {
    String names = found("for name in (.*); do", read("../docs/operating/deployment.md")).get(0);
    assertThat(compose.required("secrets").propertyNames())
        .containsExactlyInAnyOrder(names.split(" ", -1));
  }

  @Test
  void inKubernetesGatewaysListAServiceForEachAuthPod() throws IOException {
    int replicas = resource("StatefulSet", "tenantgate-auth").at("/spec/replicas").asInt();
    List<String> pods = IntStream.range(0, replicas).mapToObj(i -> "tenantgate-auth-" + i).toList();

    assertThat(pods).hasSizeGreaterThan(1);
    assertThat(kubernetesEnvironment("gateway"))
        .containsEntry(
            "TENANTGATE_AUTH_SERVERS",
            String.join(",", pods.stream().map(pod -> "http://" + pod + ":8081").toList()));
    for (String pod : pods) {
      JsonNode service = resource("Service", pod).required("spec");
      assertThat(service.required("selector"))
          .isEqualTo(Json.of(Map.of("statefulset.kubernetes.io/pod-name", pod)));
      assertThat(service.at("/ports/0/port").asInt()).isEqualTo(8081);
    }
  }

  @ParameterizedTest
  @CsvSource({"gateway, gateway", "auth, auth-service"})
  void portsAreThoseThatTheServiceListensOn(String service, String module) throws IOException {
    JsonNode defaults = documents("../" + module + "/src/main/resources/application.yaml").get(0);
    int management = defaults.at("/management/server.port").asInt();

    assertThat(container(service).required("ports"))
        .containsExactly(
            Json.of(Map.of("name", "http", "containerPort", defaults.at("/server/port").asInt())),
            Json.of(Map.of("name", "management", "containerPort", management)));
    assertThat(text(services.required(service), "/environment/MANAGEMENT_SERVER_PORT"))
        .isEqualTo(Integer.toString(management));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gateway", "auth"})
  void inKubernetesSecretsAreReadWhereTheyAreMounted(String service) throws IOException {
    String mount = text(container(service), "/volumeMounts/0/mountPath");
    assertThat(mount).doesNotContain("/run/secrets");
    assertThat(kubernetesEnvironment(service))
        .containsEntry("SPRING_CONFIG_IMPORT", "configtree:" + mount + "/");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gateway", "auth"})
  void inKubernetesOnlyTheGatewaysPublicPortIsOpenToAll(String service) throws IOException {
    JsonNode policy = resource("NetworkPolicy", "tenantgate-" + service).required("spec");

    assertThat(policy.required("policyTypes")).isEqualTo(Json.of(List.of("Ingress")));
    assertThat(policy.required("ingress").valueStream().filter(rule -> !rule.has("from")).toList())
        .isEqualTo(
            service.equals("gateway") ? List.of(Json.of("{ports: [{port: 'http'}]}")) : List.of());
  }

  @Test
  void theImageHasTheProjectsVersion() throws IOException {
    String version =
        found("<artifactId>tenantgate</artifactId>\\s*<version>([^<]+)", read("pom.xml")).get(0);

    assertThat(text(services, "/auth/image")).isEqualTo("tenantgate:" + version);
    assertThat(text(kustomization(), "/images/0/newTag")).isEqualTo(version);
    assertThat(read("Containerfile")).contains("-t tenantgate:" + version + " ");
  }

  /** Compose takes a list of names, or a map from them. */
  List<String> networks(String service) {
    JsonNode networks = services.required(service).path("networks");
    return networks.isArray()
        ? networks.valueStream().map(JsonNode::asString).toList()
        : List.copyOf(networks.propertyNames());
  }

  boolean isInternal(String network) {
    return compose.required("networks").required(network).path("internal").asBoolean(false);
  }

  static Map<String, String> kubernetesEnvironment(String service) throws IOException {
    List<String> used = container(service).required("envFrom").findValuesAsString("name");
    Map<String, String> environment = new HashMap<>();
    for (JsonNode map : kustomization().required("configMapGenerator")) {
      if (used.contains(text(map, "/name"))) {
        for (JsonNode literal : map.required("literals")) {
          String[] nameAndValue = literal.asString().split("=", 2);
          environment.put(nameAndValue[0], nameAndValue[1]);
        }
      }
    }
    return environment;
  }

  static JsonNode container(String service) throws IOException {
    return resource(service.equals("auth") ? "StatefulSet" : "Deployment", "tenantgate-" + service)
        .requiredAt("/spec/template/spec/containers/0");
  }

  static JsonNode resource(String kind, String name) throws IOException {
    for (JsonNode file : kustomization().required("resources")) {
      for (JsonNode resource : documents("kubernetes/" + file.asString())) {
        if (text(resource, "/kind").equals(kind) && text(resource, "/metadata/name").equals(name)) {
          return resource;
        }
      }
    }
    throw new AssertionError("There is no " + kind + " " + name);
  }

  static JsonNode kustomization() throws IOException {
    return documents("kubernetes/kustomization.yaml").get(0);
  }

  static List<JsonNode> documents(String file) throws IOException {
    List<JsonNode> documents = new ArrayList<>();
    new Yaml().loadAll(read(file)).forEach(document -> documents.add(Json.of(document)));
    return documents;
  }

  static String text(JsonNode document, String pointer) {
    return document.requiredAt(pointer).asString();
  }

  static List<String> found(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  static String read(String file) throws IOException {
    return Files.readString(Workspace.HOME.resolve("deploy").resolve(file));
  }
}
