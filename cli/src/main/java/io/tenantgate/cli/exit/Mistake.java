package io.tenantgate.cli.exit;

/** One thing that is wrong in a file. */
public record Mistake(int line, String field, String reason) {}
