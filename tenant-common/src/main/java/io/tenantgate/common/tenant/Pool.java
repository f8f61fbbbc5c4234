package io.tenantgate.common.tenant;

import io.tenantgate.common.http.Origin;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Interchangeable servers, shared by any number of tenants.
 *
 * @param ca PEM certificates to trust for https servers, in place of the JVM's
 * @param preserveHost send the client's {@code Host} header in place of the server's own name
 */
public record Pool(
    List<Origin> servers, @Nullable String healthPath, @Nullable String ca, boolean preserveHost) {}
