package io.tenantgate.cli.apply;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.UUID;

/**
 * The line on which each field first stands. A million paths would fill the heap, so each entry is
 * one number: 39 bits of the path's digest, then the line.
 */
final class FieldLines {
  private static final long LINE = (1L << 25) - 1;

  private long[] entries = new long[256];
  private int count;
  private boolean sorted;

  void add(String field, int line) {
    if (count == entries.length) {
      entries = Arrays.copyOf(entries, 2 * count);
    }
    entries[count++] = digest(field) | line;
    sorted = false;
  }

  OptionalInt find(String field) {
    if (!sorted) {
      Arrays.sort(entries, 0, count);
      sorted = true;
    }
    long digest = digest(field);
    int found = Arrays.binarySearch(entries, 0, count, digest);
    int first = found < 0 ? -found - 1 : found;
    return first < count && (entries[first] & ~LINE) == digest
        ? OptionalInt.of((int) (entries[first] & LINE))
        : OptionalInt.empty();
  }

  private static long digest(String field) {
    return UUID.nameUUIDFromBytes(field.getBytes(UTF_8)).getLeastSignificantBits() << 25;
  }
}
