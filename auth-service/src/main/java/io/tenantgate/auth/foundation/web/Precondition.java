package io.tenantgate.auth.foundation.web;

import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ETag;

/** A request's {@code If-Match} and {@code If-None-Match} headers, which catch concurrent edits. */
public record Precondition(@Nullable String ifMatch, @Nullable String ifNoneMatch) {
  public static final Precondition NONE = new Precondition(null, null);
  public static final Precondition MUST_BE_NEW = new Precondition(null, "*");

  public static Precondition of(HttpServletRequest request) {
    return new Precondition(request.getHeader("If-Match"), request.getHeader("If-None-Match"));
  }

  /** Passes only if the revision is still the one that the form was loaded from. */
  public static Precondition at(String revision) {
    return new Precondition("\"" + revision + "\"", null);
  }

  public static String etag(long revision) {
    return "\"" + revision + "\"";
  }

  /**
   * Refuses unless the headers allow a write.
   *
   * @param revision absent if nothing is stored
   */
  public void check(@Nullable Long revision) {
    if ((ifMatch != null && !names(ifMatch, revision))
        || (ifNoneMatch != null && names(ifNoneMatch, revision))) {
      throw Refusal.of(ErrorCode.PRECONDITION_FAILED);
    }
  }

  private static boolean names(String header, @Nullable Long revision) {
    return revision != null
        && ETag.parse(header).stream()
            .anyMatch(tag -> tag.isWildcard() || tag.tag().equals(revision.toString()));
  }
}
