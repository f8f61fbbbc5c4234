package io.tenantgate.auth.admin.userimport;

import io.tenantgate.auth.foundation.web.Spreadsheet;
import io.tenantgate.common.format.Message;
import io.tenantgate.common.name.PlainText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.springframework.util.StringUtils;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The rows below a CSV header. The separator is the one with which the header parses. */
final class CsvRows {
  private static final String SEPARATORS = ",;\t|";

  private final CSVFormat format;
  private final long headerLine;
  private final List<Optional<Column>> columns;

  private CsvRows(CSVFormat format, long headerLine, List<Optional<Column>> columns) {
    this.format = format;
    this.headerLine = headerLine;
    this.columns = columns;
  }

  /** Empty if the line has no username heading, and so is a title. */
  static Optional<CsvRows> withHeader(String line, long number) {
    // A single heading parses with any separator, so prefer the most frequent one.
    return SEPARATORS
        .chars()
        .mapToObj(Character::toString)
        .sorted(
            Comparator.comparingInt(separator -> -StringUtils.countOccurrencesOf(line, separator)))
        .map(separator -> CSVFormat.RFC4180.builder().setDelimiter(separator).get())
        .filter(
            format ->
                headings(line, format).stream()
                    .anyMatch(
                        heading -> Column.named(heading).equals(Optional.of(Column.USERNAME))))
        .findFirst()
        .map(format -> new CsvRows(format, number, columns(headings(line, format), number)));
  }

  void read(UserFile.Lines lines, UserFile.Rows rows) throws IOException {
    CSVParser parser = format.parse(lines);
    Iterator<CSVRecord> records = parser.iterator();
    for (long line = headerLine + 1;
        hasNext(records, lines, line);
        line = headerLine + parser.getCurrentLineNumber() + 1) {
      List<String> cells = records.next().toList();
      boolean blank = cells.stream().allMatch(cell -> Column.trim(cell).isEmpty());
      if (!blank && !isHeader(cells)) {
        read(line, cells, rows);
      }
    }
  }

  private void read(long line, List<String> cells, UserFile.Rows rows) {
    ObjectNode patch = JsonNodeFactory.instance.objectNode();
    for (int i = 0; i < Math.max(cells.size(), columns.size()); i++) {
      Column column = i < columns.size() ? columns.get(i).orElse(null) : null;
      String cell = i < cells.size() ? cells.get(i) : null;
      if (column == null ? cell != null && !cell.isBlank() : cell == null) {
        rows.mistake(line, "row", Message.of("file.cells", cells.size()));
        return;
      }
      if (column == Column.PASSWORD
          && cell != null
          && !cell.isBlank()
          && !Column.trim(cell).equals(cell)) {
        rows.mistake(line, "password", Message.of("file.padding"));
        return;
      }
      if (column != null && cell != null) {
        column.read(
            column == Column.PASSWORD ? cell : Spreadsheet.unguard(Column.trim(cell)), patch);
      }
    }
    rows.row(line, patch);
  }

  /** Concatenated files repeat the header. */
  private boolean isHeader(List<String> cells) {
    return cells.size() == columns.size()
        && IntStream.range(0, cells.size())
            .allMatch(
                i ->
                    cells.get(i).length() < 40 && Column.named(cells.get(i)).equals(columns.get(i)))
        && (columns.size() > 1 || Column.trim(cells.get(0)).equalsIgnoreCase("username"));
  }

  private static boolean hasNext(Iterator<CSVRecord> records, UserFile.Lines lines, long line) {
    lines.startRow(line);
    try {
      return records.hasNext();
    } catch (UncheckedIOException e) {
      throw new BadFile(line, "row", Message.of("file.quote"));
    }
  }

  private static List<String> headings(String line, CSVFormat format) {
    try (CSVParser parser = CSVParser.parse(line, format)) {
      return parser.stream().findFirst().map(CSVRecord::toList).orElse(List.of());
    } catch (IOException | UncheckedIOException notCsv) {
      return List.of();
    }
  }

  private static List<Optional<Column>> columns(List<String> headings, long line) {
    List<Optional<Column>> columns = new ArrayList<>();
    for (String heading : headings) {
      Optional<Column> column = Column.named(heading);
      if (column.isEmpty() && !Column.trim(heading).isEmpty()) {
        throw new BadFile(
            line,
            PlainText.clip(Column.trim(heading), 40),
            Message.of(
                "file.unknown_column",
                "username, email, roles, status, password, passwordHash, expiresAt, passwordExpired"));
      }
      if (column.isPresent() && columns.contains(column)) {
        throw new BadFile(line, column.get().field(), Message.of("file.repeated_column"));
      }
      columns.add(column);
    }
    return columns;
  }
}
