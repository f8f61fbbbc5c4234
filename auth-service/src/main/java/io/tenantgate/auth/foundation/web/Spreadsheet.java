package io.tenantgate.auth.foundation.web;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/** CSV that spreadsheets open correctly, and in which no cell runs as a formula. */
public final class Spreadsheet {
  /** Includes leading apostrophes, so that escaping a cell is always reversible. */
  private static final Pattern FORMULA = Pattern.compile("'*+[\\s=+\\-@＝＋－＠]");

  private Spreadsheet() {}

  public static Download download(String name, List<String> header, Stream<List<?>> rows) {
    return new Download(
        name + ".csv",
        "text/csv",
        out -> {
          try {
            // Without the byte-order mark, Excel assumes the system's code page.
            out.write('\uFEFF');
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          Stream.concat(Stream.of(header), rows).forEach(row -> print(out, row));
        });
  }

  /** Undoes what {@link #download} did to a cell. */
  public static String unguard(String cell) {
    return cell.startsWith("'") && FORMULA.matcher(cell).lookingAt() ? cell.substring(1) : cell;
  }

  /** Always quotes: in locales that separate by semicolon, one inside a cell would split it. */
  private static void print(Writer out, List<?> row) {
    try {
      CSVFormat.RFC4180
          .builder()
          .setQuoteMode(org.apache.commons.csv.QuoteMode.ALL)
          .get()
          .printRecord(
              out,
              row.stream()
                  .map(cell -> Objects.toString(cell, ""))
                  .map(cell -> FORMULA.matcher(cell).lookingAt() ? "'" + cell : cell)
                  .toArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
