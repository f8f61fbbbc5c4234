package io.tenantgate.benchmark.baseline;

import static java.util.Objects.requireNonNull;

import io.lettuce.core.RedisURI;
import java.util.List;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.core.ReactiveRedisTemplate;
import org.springframework.data.redis.serializer.RedisSerializationContext;
import org.springframework.data.redis.serializer.RedisSerializer;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.server.context.WebSessionServerSecurityContextRepository;
import org.springframework.session.ReactiveSessionRepository;
import org.springframework.session.Session;
import org.springframework.session.data.redis.ReactiveRedisSessionRepository;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Signed-in sessions for the {@link StockGateway}, saved by Spring Session's own repository. */
public final class StockSessions {
  private StockSessions() {}

  /** Answers a {@code Cookie} header for each. */
  public static List<String> create(RedisURI redis, int count) {
    var connections =
        new LettuceConnectionFactory(LettuceConnectionFactory.createRedisConfiguration(redis));
    connections.start();
    try {
      var formats =
          RedisSerializationContext.<String, Object>newSerializationContext(RedisSerializer.java())
              .key(RedisSerializer.string())
              .hashKey(RedisSerializer.string())
              .build();
      ReactiveSessionRepository<?> sessions =
          new ReactiveRedisSessionRepository(new ReactiveRedisTemplate<>(connections, formats));
      return requireNonNull(
          Flux.range(0, count)
              .flatMap(n -> signIn(sessions, "user" + n + "@example.com"))
              .collectList()
              .block());
    } finally {
      connections.destroy();
    }
  }

  private static <S extends Session> Mono<String> signIn(
      ReactiveSessionRepository<S> sessions, String user) {
    var context =
        new SecurityContextImpl(
            UsernamePasswordAuthenticationToken.authenticated(
                user, null, AuthorityUtils.createAuthorityList("member")));
    return sessions
        .createSession()
        .flatMap(
            session -> {
              session.setAttribute(
                  WebSessionServerSecurityContextRepository
                      .DEFAULT_SPRING_SECURITY_CONTEXT_ATTR_NAME,
                  context);
              return sessions.save(session).thenReturn("SESSION=" + session.getId());
            });
  }
}
