package io.tenantgate.auth.foundation.pages;

import io.tenantgate.auth.foundation.web.Argument;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Gives a controller the submitted {@link Form}. */
@Configuration(proxyBeanMethods = false)
class FormArguments implements WebMvcConfigurer {
  @Override
  public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
    resolvers.add(
        new Argument(
            Form.class,
            request -> {
              Map<String, String> values = new LinkedHashMap<>();
              request.getParameterMap().forEach((name, all) -> values.put(name, all[0]));
              return new Form(values);
            }));
  }
}
