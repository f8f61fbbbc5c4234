/** Reading and writing the user's files. */
@NullMarked
package io.tenantgate.cli.file;

import org.jspecify.annotations.NullMarked;
