package io.tenantgate.auth.foundation.openapi;

import java.io.IOException;
import java.io.InputStream;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import tools.jackson.databind.json.JsonMapper;

/** {@code /auth/api/openapi.json}. */
@RestController
final class DescriptionApi {
  private final byte[] json;

  DescriptionApi() throws IOException {
    var options = new LoaderOptions();
    options.setAllowDuplicateKeys(false);
    try (InputStream yaml = new ClassPathResource("openapi.yaml").getInputStream()) {
      Object description = new Yaml(new SafeConstructor(options)).load(yaml);
      json = JsonMapper.shared().writeValueAsBytes(description);
    }
  }

  @GetMapping("/auth/api/openapi.json")
  ResponseEntity<byte[]> description() {
    return ResponseEntity.ok().contentType(MediaType.APPLICATION_JSON).body(json);
  }
}
