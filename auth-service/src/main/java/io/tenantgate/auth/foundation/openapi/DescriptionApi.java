package io.tenantgate.auth.foundation.openapi;

import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.json.JsonMapper;

/** {@code /auth/api/openapi.json}. */
@RestController
final class DescriptionApi {
  private final byte[] json = JsonMapper.shared().writeValueAsBytes(Schema.DESCRIPTION);

  @GetMapping("/auth/api/openapi.json")
  ResponseEntity<byte[]> description() {
    return ResponseEntity.ok().contentType(MediaType.APPLICATION_JSON).body(json);
  }
}
