package io.tenantgate.system.traffic;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.letPass;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.WebsocketServerSpec;

class WebSocketIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final Client client = alice.signIn();
  final Queue<WebSocketCloseStatus> closesAtApp = Conversation.echoAt(acme.app());

  @Test
  void messagesOfAMegabyteAndPingsPassBothWays() {
    byte[] bytes = new byte[1 << 20];
    new Random(1).nextBytes(bytes);
    String text = "é".repeat(1 << 19);
    try (var chat = open("/ws")) {
      assertThat(chat.ask(text).equals(text)).isTrue();
      chat.socket().sendBinary(ByteBuffer.wrap(bytes), true).join();
      assertThat(chat.next()).isEqualTo(bytes);
      chat.socket().sendPing(UTF_8.encode("there?")).join();
      assertThat(chat.next()).isEqualTo("pong there?");
    }
    assertThat(acme.app().last().header("X-Identity-User")).isEqualTo("alice");
    assertThat(acme.app().last().header("Cookie")).doesNotContain("tg_");
  }

  @Test
  void theGatewayRefusesBeforeThe101() {
    assertThat(Conversation.handshake(deployment.newClient(), "/ws").sendRaw()).isUnauthenticated();
    assertThat(
            Conversation.handshake(client, "/ws")
                .header("Origin", "https://other.example")
                .sendRaw())
        .isProblem(403, "cross_origin");
    assertThat(client.request("GET", "/ws").header("Upgrade", "websocket").sendRaw())
        .isInvalid("Upgrade");
    assertThat(acme.app().received()).isEmpty();

    acme.app().close();
    assertThat(Conversation.handshake(client, "/ws").sendRaw())
        .isProblem(502, "upstream_unreachable");
  }

  @Test
  void theApplicationsRefusalKeepsItsStatusAndHeaders() {
    acme.app()
        .on(
            "/full",
            (request, response) ->
                response.status(429).header("Retry-After", "7").sendString(Mono.just("later")));

    assertThat(Conversation.handshake(client, "/full").sendRaw())
        .hasStatus(429)
        .hasHeader("Retry-After", "7");
  }

  @Test
  void theHandshakeSaysWhatTheClientSaid() {
    Ops.replacePool(
        deployment, acme, Json.object("servers", List.of(acme.app().url()), "preserveHost", true));

    Conversation.handshake(client, "/ws?q={a|b}&r=%2Fx").sendRaw().expect(101);

    assertThat(acme.app().last().target()).isEqualTo("/ws?q={a|b}&r=%2Fx");
    assertThat(acme.app().last().header("Origin")).isNull();
    assertThat(acme.app().last().header("Host")).isEqualTo(deployment.publicUrl().getAuthority());
  }

  @Test
  void theApplicationChoosesTheSubprotocolOrNone() {
    var spec = WebsocketServerSpec.builder().protocols("v2").build();
    acme.app()
        .on(
            "/v2",
            (request, response) ->
                response.sendWebsocket(
                    (in, out) -> out.sendString(Mono.just("first")).neverComplete(), spec));

    try (var chosen = open("/v2", "v1", "v2");
        var none = open("/ws", "v1")) {
      assertThat(chosen.socket().getSubprotocol()).isEqualTo("v2");
      assertThat(chosen.next()).isEqualTo("first");
      assertThat(none.socket().getSubprotocol()).isEmpty();
      assertThat(none.ask("hello")).isEqualTo("hello");
    }
  }

  @Test
  void closeCodesPassBothWaysAfterTheLastMessage() {
    acme.app()
        .on(
            "/bye",
            (request, response) ->
                response.sendWebsocket(
                    (in, out) ->
                        out.sendString(Mono.just("last words"))
                            .then()
                            .then(Mono.defer(() -> out.sendClose(4001, "done")))));

    for (int i = 0; i < 5; i++) {
      try (var chat = open("/bye")) {
        eventually(() -> assertThat(chat.closed()).isDone());
        assertThat(chat.closed()).isCompletedWithValue("4001 done");
        assertThat(chat.next()).isEqualTo("last words");
      }
    }
    try (var chat = open("/ws")) {
      chat.socket().sendClose(4002, "leaving").join();
      eventually(() -> assertThat(closesAtApp).isNotEmpty());
      assertThat(closesAtApp.element().code()).isEqualTo(4002);
      assertThat(closesAtApp.element().reasonText()).isEqualTo("leaving");
    }
  }

  @Test
  void whenOneSideVanishesTheOtherIsTold() {
    open("/ws").close();
    eventually(() -> assertThat(closesAtApp).isNotEmpty());
    assertThat(closesAtApp.element().code()).isEqualTo(1001);

    try (var chat = open("/ws")) {
      acme.app().close();
      eventually(() -> assertThat(chat.closed()).isDone());
    }
  }

  @Test
  void anOpenSocketOutlastsTheTimeoutAndTakesNoPlace() {
    Ops.change(acme, "{routing: {timeout: '1s', maxConcurrent: 1}}");

    try (var chat = open("/ws")) {
      letPass(Duration.ofMillis(1500));
      assertThat(client.get("/")).cameFrom(acme.app());
      assertThat(chat.ask("still there?")).isEqualTo("still there?");
    }
  }

  private Conversation open(String target, String... subprotocols) {
    return new Conversation(deployment.gateway().url(), client, target, subprotocols);
  }
}
