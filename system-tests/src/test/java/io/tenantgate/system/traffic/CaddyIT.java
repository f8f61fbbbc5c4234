package io.tenantgate.system.traffic;

import io.tenantgate.deploy.service.Service;
import java.io.IOException;

class CaddyIT extends ForwardAuthJourneys {
  @Override
  OwnProxy startProxy(Service gateway) throws IOException {
    return OwnProxy.caddy(gateway);
  }
}
