package io.tenantgate.auth.foundation.outbound;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.common.format.Message;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.apache.hc.client5.http.SystemDefaultDnsResolver;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.io.entity.StringEntity;
import org.apache.hc.core5.util.Timeout;
import org.springframework.stereotype.Component;

/**
 * Fetches under the {@link OutboundPolicy}. The policy checks the same IP addresses that are then
 * connected to, and no redirect is followed. Each call is short and each tenant has only a few at
 * once, so a slow server holds up no other tenant.
 */
@Component
public final class Outbound implements AutoCloseable {
  private static final int SECONDS = 5;
  private static final int MAX_BYTES = 512 * 1024;
  private static final int PER_TENANT = 12;
  private static final int IN_ALL = 96;

  /** A response with any status. */
  public record Reply(int status, String body) {
    @Override
    public String toString() {
      return "Reply[" + status + "]";
    }
  }

  private final OutboundPolicy policy;
  private final CloseableHttpClient client;
  private final List<TenantId> calling = new ArrayList<>();

  Outbound(AuthSettings settings) {
    policy =
        new OutboundPolicy(
            settings.outbound().http(),
            OutboundPolicy.parse(settings.outbound().networks().toArray(String[]::new)));
    client =
        HttpClients.custom()
            .setConnectionManager(
                PoolingHttpClientConnectionManagerBuilder.create()
                    .setDnsResolver(new Resolver())
                    .setConnectionFactory(
                        ManagedHttpClientConnectionFactory.builder()
                            .http1Config(
                                Http1Config.custom()
                                    .setMaxHeaderCount(200)
                                    .setMaxLineLength(16 * 1024)
                                    .build())
                            .build())
                    .setDefaultConnectionConfig(
                        ConnectionConfig.custom()
                            .setConnectTimeout(Timeout.ofSeconds(SECONDS))
                            .setSocketTimeout(Timeout.ofSeconds(SECONDS))
                            .build())
                    .setMaxConnTotal(IN_ALL)
                    .setMaxConnPerRoute(IN_ALL)
                    .build())
            // A reused connection may be stale, and a code must not be sent twice.
            .setConnectionReuseStrategy((request, response, context) -> false)
            .disableRedirectHandling()
            .disableAutomaticRetries()
            .disableCookieManagement()
            .disableContentCompression()
            .disableAuthCaching()
            .setUserAgent("Tenantgate")
            .build();
  }

  public OutboundPolicy policy() {
    return policy;
  }

  public Reply get(TenantId tenant, String address, Map<String, String> headers) {
    return send(tenant, request("GET", address, headers));
  }

  public Reply postForm(TenantId tenant, String address, Map<String, String> headers, String form) {
    HttpUriRequestBase request = request("POST", address, headers);
    request.setEntity(
        new StringEntity(form, ContentType.create("application/x-www-form-urlencoded")));
    return send(tenant, request);
  }

  @Override
  public void close() throws IOException {
    client.close();
  }

  private HttpUriRequestBase request(String method, String address, Map<String, String> headers) {
    try {
      HttpUriRequestBase request = new HttpUriRequestBase(method, policy.check(address));
      headers.forEach(request::setHeader);
      return request;
    } catch (IllegalArgumentException e) {
      throw new CallFailed(address.replaceFirst("\\?.*", "") + " " + e.getMessage());
    }
  }

  private Reply send(TenantId tenant, HttpUriRequestBase request) {
    String host = request.getAuthority().getHostName();
    enter(tenant);
    CompletableFuture<Boolean> deadline =
        new CompletableFuture<Boolean>().completeOnTimeout(true, SECONDS, TimeUnit.SECONDS);
    var unused =
        deadline.thenAccept(
            late -> {
              if (late) {
                request.cancel();
              }
            });
    try {
      return client.execute(request, response -> read(request, response));
    } catch (SSLException e) {
      throw new CallFailed(
          host + " has no certificate that is trusted here, or does not speak TLS");
    } catch (UnknownHostException e) {
      // One message for both, so that it maps no private network's names.
      throw new CallFailed(host + " " + Message.of("public_address"));
    } catch (IOException | IllegalStateException e) {
      throw new CallFailed(
          host
              + (deadline.isDone() || e instanceof InterruptedIOException
                  ? " did not answer within " + SECONDS + " seconds"
                  : " could not be reached"));
    } finally {
      deadline.complete(false);
      leave(tenant);
    }
  }

  private static Reply read(HttpUriRequestBase request, ClassicHttpResponse response)
      throws IOException {
    byte[] body =
        response.getEntity() == null
            ? new byte[0]
            : response.getEntity().getContent().readNBytes(MAX_BYTES + 1);
    if (body.length > MAX_BYTES) {
      request.cancel();
      throw new CallFailed(
          request.getAuthority().getHostName() + " answered with more than 512 KiB");
    }
    return new Reply(response.getCode(), new String(body, UTF_8));
  }

  private synchronized void enter(TenantId tenant) {
    if (calling.size() >= IN_ALL || Collections.frequency(calling, tenant) >= PER_TENANT) {
      throw Refusal.of(ErrorCode.BUSY);
    }
    calling.add(tenant);
  }

  private synchronized void leave(TenantId tenant) {
    calling.remove(tenant);
  }

  private final class Resolver extends SystemDefaultDnsResolver {
    @Override
    public InetAddress[] resolve(String host) throws UnknownHostException {
      InetAddress[] allowed =
          Stream.of(super.resolve(host)).filter(policy::allows).toArray(InetAddress[]::new);
      if (allowed.length == 0) {
        throw new UnknownHostException(host);
      }
      return allowed;
    }
  }
}
