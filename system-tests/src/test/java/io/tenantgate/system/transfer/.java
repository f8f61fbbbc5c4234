package io.tenantgate.system.transfer;
