package io.tenantgate.system.sso;

import io.tenantgate.deploy.process.Ports;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.reactive.EnableWebFluxSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.oauth2.client.oidc.web.server.logout.OidcClientInitiatedServerLogoutSuccessHandler;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrations;
import org.springframework.security.oauth2.client.registration.InMemoryReactiveClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.ReactiveClientRegistrationRepository;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.server.WebHandler;
import org.springframework.web.server.adapter.WebHttpHandlerBuilder;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** An application on Spring Security's stock OAuth2 client, which knows nothing but the issuer. */
final class SpringApp implements AutoCloseable {
  private final AnnotationConfigApplicationContext context =
      new AnnotationConfigApplicationContext();
  private final DisposableServer server;

  @Configuration(proxyBeanMethods = false)
  @EnableWebFluxSecurity
  static class Security {
    @Bean
    SecurityWebFilterChain chain(
        ServerHttpSecurity http, ReactiveClientRegistrationRepository clients) {
      var toProvider = new OidcClientInitiatedServerLogoutSuccessHandler(clients);
      toProvider.setPostLogoutRedirectUri("{baseUrl}/bye");
      return http.authorizeExchange(
              requests -> requests.pathMatchers("/bye").permitAll().anyExchange().authenticated())
          .oauth2Login(Customizer.withDefaults())
          .oidcLogout(logout -> logout.backChannel(Customizer.withDefaults()))
          .logout(logout -> logout.logoutSuccessHandler(toProvider))
          .csrf(ServerHttpSecurity.CsrfSpec::disable)
          .build();
    }

    @Bean
    WebHandler webHandler() {
      return exchange ->
          exchange
              .getPrincipal()
              .doOnNext(user -> exchange.getResponse().getHeaders().set("X-User", user.getName()))
              .then();
    }
  }

  SpringApp(int port, OidcApp app) {
    ClientRegistration registration =
        ClientRegistrations.fromIssuerLocation(app.issuer())
            .registrationId("tenantgate")
            .clientId(app.id())
            .clientSecret(app.secret())
            .scope("openid", "profile")
            .userNameAttributeName("preferred_username")
            .build();
    context.registerBean(
        ReactiveClientRegistrationRepository.class,
        () -> new InMemoryReactiveClientRegistrationRepository(registration));
    context.register(Security.class);
    context.refresh();
    server =
        HttpServer.create()
            .host(Ports.LOOPBACK)
            .port(port)
            .handle(
                new ReactorHttpHandlerAdapter(
                    WebHttpHandlerBuilder.applicationContext(context).build()))
            .bindNow();
  }

  @Override
  public void close() {
    server.disposeNow();
    context.close();
  }
}
