package io.tenantgate.auth.foundation.web;

import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;

/** The result of a write, with its revision. */
public record Saved<T>(T view, long revision, boolean created) {
  public ResponseEntity<T> response() {
    return ResponseEntity.status(created ? HttpStatus.CREATED : HttpStatus.OK)
        .eTag(Precondition.etag(revision))
        .body(view);
  }
}
