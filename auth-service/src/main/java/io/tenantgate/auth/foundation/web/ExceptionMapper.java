package io.tenantgate.auth.foundation.web;

import io.lettuce.core.RedisException;
import io.tenantgate.common.format.Message;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import org.apache.catalina.connector.ClientAbortException;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.transaction.TransactionException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.MissingServletRequestParameterException;

/** Maps an exception to its code in the error catalogue. */
public final class ExceptionMapper {
  private static final Logger LOG = LoggerFactory.getLogger(ExceptionMapper.class);

  private ExceptionMapper() {}

  public static Refusal classify(Throwable failure, String requestId) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof Refusal refusal) {
        return refusal;
      }
      if (cause instanceof ClientAbortException) {
        return Refusal.invalid("body", "ended before it was complete");
      }
      if (isOutage(cause)) {
        LOG.warn(
            "Request {} found a store unavailable: {}",
            requestId,
            NestedExceptionUtils.getMostSpecificCause(cause).toString());
        return Refusal.of(ErrorCode.STORE_UNAVAILABLE);
      }
      if (cause instanceof InvalidParameterException invalid) {
        return invalid.getErrorCode() == 413
            ? Refusal.of(ErrorCode.TOO_LARGE)
            : Refusal.invalid("parameters", "must be percent-encoded UTF-8, and 2500 at most");
      }
      if (cause instanceof MissingServletRequestParameterException missing) {
        return Refusal.invalid(missing.getParameterName(), Message.of("required"));
      }
      if (cause instanceof ErrorResponse error && error.getStatusCode().is4xxClientError()) {
        return switch (error.getStatusCode().value()) {
          case 404 -> Refusal.of(ErrorCode.NOT_FOUND);
          case 405 -> Refusal.of(ErrorCode.METHOD_NOT_ALLOWED);
          case 415 -> Refusal.of(ErrorCode.UNSUPPORTED_MEDIA_TYPE);
          default -> Refusal.of(ErrorCode.INVALID_REQUEST);
        };
      }
    }
    LOG.error("Request {} failed", requestId, failure);
    return Refusal.of(ErrorCode.INTERNAL_ERROR);
  }

  /** Whether MySQL or Redis failed, as opposed to a statement of ours being wrong. */
  private static boolean isOutage(Throwable failure) {
    return failure instanceof TransactionException
        || failure instanceof RedisException
        || (failure instanceof DataAccessException
            && !(failure instanceof DataIntegrityViolationException)
            && !(failure instanceof InvalidDataAccessResourceUsageException));
  }
}
