package io.tenantgate.system.console;
