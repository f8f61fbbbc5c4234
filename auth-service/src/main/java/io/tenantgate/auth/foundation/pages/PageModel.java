package io.tenantgate.auth.foundation.pages;

import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.auth.foundation.web.Responses;
import io.tenantgate.common.format.Percent;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Adds what every page needs to its model. */
@Configuration(proxyBeanMethods = false)
class PageModel implements HandlerInterceptor, WebMvcConfigurer {

  /** The page's own address, with one parameter changed. */
  record Here(String path, Map<String, String[]> query) {
    public String with(String name, @Nullable String value) {
      StringJoiner address = new StringJoiner("&", path + "?", "").setEmptyValue(path);
      query.forEach(
          (other, values) -> {
            if (!other.equals(name) && !other.equals("lang") && !other.equals("done")) {
              address.add(Percent.encode(other) + "=" + Percent.encode(values[0]));
            }
          });
      return (value == null ? address : address.add(name + "=" + Percent.encode(value))).toString();
    }
  }

  private final PageFormatter formatter;
  private final boolean mails;

  PageModel(PageFormatter formatter, Environment environment) {
    this.mails = AuthSettings.sendsMail(environment);
    this.formatter = formatter;
  }

  @Override
  public void addInterceptors(InterceptorRegistry registry) {
    registry.addInterceptor(this);
  }

  @Override
  public void postHandle(
      HttpServletRequest request,
      HttpServletResponse response,
      Object handler,
      @Nullable ModelAndView page) {
    if (page == null || page.getViewName() == null) {
      return;
    }
    if (page.getViewName().startsWith("redirect:")) {
      // The servlet container would make it absolute, with this service's own address.
      Responses.redirect(response, page.getViewName().substring("redirect:".length()));
      page.clear();
      return;
    }
    page.addObject(
        "here",
        new Here(
            request.getRequestURI(),
            request.getMethod().equals("GET") ? request.getParameterMap() : Map.of()));
    page.addObject("say", formatter);
    page.addObject("mails", mails);
    page.addObject("caller", Caller.current().orElse(null));
    // Reading the token sets its cookie, which must happen before the page is written.
    page.addObject(
        "csrf", ((CsrfToken) request.getAttribute(CsrfToken.class.getName())).getToken());
    if (page.getModel().get("form") instanceof Form form && form.hasFailed()) {
      response.setStatus(400);
    }
  }
}
