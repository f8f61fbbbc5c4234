package io.tenantgate.common.settings;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Prints the mistakes as a list, in place of a stack trace. */
final class SettingsFailureAnalyzer extends AbstractFailureAnalyzer<SettingsCheck.Failed> {
  @Override
  protected FailureAnalysis analyze(Throwable failure, SettingsCheck.Failed cause) {
    return new FailureAnalysis(
        cause.getMessage(),
        "Correct these settings; docs/reference/configuration.md describes them.",
        cause);
  }
}
