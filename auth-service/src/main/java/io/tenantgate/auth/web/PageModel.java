package io.tenantgate.auth.web;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;

/** Adds what every page needs to its model. */
final class PageModel implements HandlerInterceptor {
  @Override
  public void postHandle(
      HttpServletRequest request,
      HttpServletResponse response,
      Object handler,
      @Nullable ModelAndView page) {
    if (page == null || requireNonNullElse(page.getViewName(), "").startsWith("redirect:")) {
      return;
    }
    String query =
        requireNonNullElse(request.getQueryString(), "").replaceAll("(^|&)lang=[^&]*", "");
    page.addObject("languageLink", "?" + (query.isEmpty() ? "" : query + "&") + "lang=");
    // Reading the token sets its cookie, which must happen before the page starts to go out.
    page.addObject(
        "csrf", ((CsrfToken) request.getAttribute(CsrfToken.class.getName())).getToken());
  }
}
