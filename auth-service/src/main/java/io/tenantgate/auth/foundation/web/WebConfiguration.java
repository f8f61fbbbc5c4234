package io.tenantgate.auth.foundation.web;

import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Locale;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.format.FormatterRegistry;
import org.springframework.http.MediaType;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.LocaleResolver;
import org.springframework.web.servlet.config.annotation.ContentNegotiationConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.i18n.AcceptHeaderLocaleResolver;
import org.springframework.web.servlet.mvc.support.DefaultHandlerExceptionResolver;
import tools.jackson.databind.node.ObjectNode;

/** Gives controllers their typed arguments and their language. */
@Configuration(proxyBeanMethods = false)
class WebConfiguration implements WebMvcConfigurer {

  @Override
  public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
    resolvers.add(new Argument(Visit.class, Visit::of));
    resolvers.add(new Argument(ObjectNode.class, JsonBody::read));
    resolvers.add(
        new Argument(Submission.class, request -> new Submission<>(JsonBody.read(request))));
    resolvers.add(
        new Argument(
            PageRequest.class,
            request ->
                PageRequest.of(request.getParameter("limit"), request.getParameter("cursor"))));
  }

  @Override
  public void addFormatters(FormatterRegistry registry) {
    registry.addConverter(
        String.class,
        TenantId.class,
        text -> TenantId.parse(text).orElseThrow(() -> Refusal.of(ErrorCode.NOT_FOUND)));
  }

  /** JSON is the API's only format, whatever a client says that it accepts. */
  @Override
  public void configureContentNegotiation(ContentNegotiationConfigurer negotiation) {
    negotiation.ignoreAcceptHeader(true).defaultContentType(MediaType.ALL);
  }

  /** Every failure goes on to {@link GatewayRequestFilter}, so that all are reported alike. */
  @Override
  public void extendHandlerExceptionResolvers(List<HandlerExceptionResolver> resolvers) {
    resolvers.clear();
    // The management port shares these resolvers, and has no such filter.
    HandlerExceptionResolver usual = new DefaultHandlerExceptionResolver();
    resolvers.add(
        (request, response, handler, failure) ->
            Visit.isPresent(request)
                ? null
                : usual.resolveException(request, response, handler, failure));
  }

  /** Tomcat refuses a request with over 200 cookies. The size of the headers is limit enough. */
  @Bean
  TomcatConnectorCustomizer anyNumberOfCookies() {
    return connector -> connector.setMaxCookieCount(-1);
  }

  @Bean
  LocaleResolver localeResolver() {
    return new AcceptHeaderLocaleResolver() {
      @Override
      public Locale resolveLocale(HttpServletRequest request) {
        return Visit.of(request).language().locale();
      }
    };
  }
}
