package io.tenantgate.system.harness;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** A test that takes too long for every build. {@code mvn verify -Dextended} runs these too. */
@Retention(RetentionPolicy.RUNTIME)
@EnabledIfSystemProperty(
    named = "extended",
    matches = "true",
    disabledReason = "It runs with -Dextended")
public @interface Extended {}
