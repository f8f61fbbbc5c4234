package io.tenantgate.cli.api;

import tools.jackson.databind.JsonNode;

/** A document with its ETag, which lets a write notice that someone else was quicker. */
public record Versioned(JsonNode document, String etag) {}
