/** What a release has stored opens in this build; backups restore; secrets rotate. */
@NullMarked
package io.tenantgate.system.upgrade;

import org.jspecify.annotations.NullMarked;
