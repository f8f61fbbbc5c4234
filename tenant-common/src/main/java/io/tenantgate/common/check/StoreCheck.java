package io.tenantgate.common.check;

import java.util.List;

/** Looks at how a store is set up. {@link StoreMonitor} runs every bean of this type. */
public interface StoreCheck {
  /** Reports a store that cannot be reached as a finding, too. */
  List<Finding> run();
}
