package io.tenantgate.auth.foundation.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletResponse;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.function.Consumer;
import org.springframework.http.ContentDisposition;

/** A file that is written as it is read from the database. */
public record Download(String name, String contentType, Consumer<Writer> content) {
  public void send(HttpServletResponse response) throws IOException {
    response.setContentType(contentType + ";charset=UTF-8");
    response.setHeader(
        "Content-Disposition", ContentDisposition.attachment().filename(name).build().toString());
    Writer out = new BufferedWriter(new OutputStreamWriter(response.getOutputStream(), UTF_8));
    content.accept(out);
    out.flush();
  }
}
