<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <!-- Standard output is kept for the table. -->
  <appender name="ERRORS" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%level %logger: %msg%n</pattern>
    </encoder>
  </appender>
  <root level="WARN">
    <appender-ref ref="ERRORS"/>
  </root>
</configuration>
