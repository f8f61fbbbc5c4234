package io.tenantgate.auth.foundation.pages;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.springframework.ui.Model;

/** A page that asks before a destructive step, and then sends the same form again, confirmed. */
public record Confirmation(String kind, List<Object> facts) {
  private static final String CONFIRMED = "confirmed";

  /** The confirmation page's own fields, which are not repeated as hidden fields. */
  private static final Set<String> NOT_CARRIED =
      Set.of("_csrf", CONFIRMED, "password", "reason", "readOnly", "typedId");

  public static boolean isAnswered(Form form) {
    return form.isOn(CONFIRMED);
  }

  /** Returns the view name. The facts are the arguments of the message {@code confirm.KIND}. */
  public static String ask(Model model, Form form, String kind, Object... facts) {
    model
        .addAttribute("question", new Confirmation(kind, List.of(facts)))
        .addAttribute("form", form);
    return "confirm";
  }

  public Map<String, String> carried(Form form) {
    Map<String, String> carried = new LinkedHashMap<>(form.values());
    carried.keySet().removeAll(NOT_CARRIED);
    if (kind.equals("reset")) {
      carried.remove("passwordExpired");
    }
    return carried;
  }
}
