package io.tenantgate.system.traffic;

import static io.tenantgate.system.harness.Timing.throughout;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Duration;
import java.util.Collections;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class LargeBodyIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final Client client = alice.signIn();
  final URI gateway = deployment.gateway().url();
  final byte[] block = new byte[64 << 10];

  @BeforeEach
  void fillBlock() {
    new Random(1).nextBytes(block);
  }

  /** The gateways of the tests have a heap of 256 MB, and as much direct memory. */
  @Test
  void aGigabyteUploadArrivesIntact() throws IOException {
    int blocks = (1 << 30) / block.length;
    acme.app()
        .on(
            "/upload",
            (request, response) -> {
              var sum = new CRC32();
              return response.sendString(
                  request
                      .receive()
                      .handle((part, nothing) -> sum.update(part.nioBuffer()))
                      .then(Mono.fromSupplier(() -> Long.toString(sum.getValue()))));
            });
    var body =
        BodyPublishers.fromPublisher(
            BodyPublishers.ofByteArrays(Collections.nCopies(blocks, block)), 1 << 30);

    try (InputStream answer =
        Transfers.open(Transfers.to(gateway, client, "/upload").expectContinue(true).PUT(body))) {
      assertThat(answer).hasContent(Long.toString(checksum(blocks)));
    }
    assertThat(acme.app().last().header("Content-Length")).isEqualTo("1073741824");
  }

  @Test
  void aDownloadWaitsForASlowReaderAndArrivesIntact() throws IOException {
    int blocks = (300 << 20) / block.length;
    var produced = new AtomicLong();
    acme.app()
        .on(
            "/download",
            (request, response) ->
                response.sendByteArray(
                    Flux.range(0, blocks)
                        .map(i -> block)
                        .doOnNext(part -> produced.addAndGet(part.length))));

    try (InputStream answer = Transfers.open(Transfers.to(gateway, client, "/download"))) {
      throughout(Duration.ofSeconds(2), () -> assertThat(produced).hasValueLessThan(100 << 20));
      var sum = new CRC32();
      byte[] buffer = new byte[block.length];
      for (int count = answer.read(buffer); count >= 0; count = answer.read(buffer)) {
        sum.update(buffer, 0, count);
      }
      assertThat(sum.getValue()).isEqualTo(checksum(blocks));
    }
  }

  private long checksum(int blocks) {
    var sum = new CRC32();
    Collections.nCopies(blocks, block).forEach(sum::update);
    return sum.getValue();
  }
}
