package io.tenantgate.auth.admin.userimport;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tenantgate.auth.foundation.web.JsonBody;
import io.tenantgate.common.format.Message;
import io.tenantgate.common.problem.Refusal;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads a file's rows as merge patches on users. The format is detected from the first lines. */
final class UserFile {
  private static final int MAX_ROW_CHARS = 65_536;
  private static final int MAX_TITLE_LINES = 20;

  /** Receives the rows, and errors that affect only one row. */
  interface Rows {
    void row(long line, ObjectNode patch);

    void mistake(long line, String field, Message reason);
  }

  private final Upload upload;
  private final Charset charset;

  UserFile(Upload upload, Charset charset) {
    this.upload = upload;
    this.charset = charset;
  }

  void read(Rows rows) throws IOException {
    try (Lines lines = new Lines(upload.text(charset))) {
      int titles = 0;
      for (String line = lines.next();
          line != null && titles <= MAX_TITLE_LINES;
          line = lines.next()) {
        String text = Column.trim(line);
        if (text.startsWith("{")) {
          readJsonLines(line, lines, rows);
          return;
        }
        if (titles == 0 && text.matches("\\[\\s*(\\{.*)?")) {
          throw new BadFile(
              lines.number,
              "file",
              "is a JSON list; write one object on each line, without the brackets and commas");
        }
        Optional<CsvRows> csv = CsvRows.withHeader(line, lines.number);
        if (csv.isPresent()) {
          csv.get().read(lines, rows);
          return;
        }
        titles += text.isEmpty() ? 0 : 1;
      }
      throw new BadFile(1, "file", Message.of("file.no_header"));
    }
  }

  private static void readJsonLines(String first, Lines lines, Rows rows) throws IOException {
    for (String line = first; line != null; line = lines.next()) {
      String text = Column.trim(line);
      if (text.isEmpty()) {
        continue;
      }
      ObjectNode row;
      try {
        row = JsonBody.parse("row", text.getBytes(UTF_8));
      } catch (Refusal refusal) {
        rows.mistake(lines.number, "row", Message.of("json_object"));
        continue;
      }
      ObjectNode patch = row.objectNode();
      Set<Column> named = EnumSet.noneOf(Column.class);
      boolean twice = false;
      for (Map.Entry<String, JsonNode> field : row.properties()) {
        Column column = Column.named(field.getKey()).orElse(null);
        twice |= column != null && !named.add(column);
        if (column != null && field.getValue().isString()) {
          column.read(field.getValue().stringValue(), patch);
        } else {
          patch.set(column == null ? field.getKey() : column.field(), field.getValue());
        }
      }
      if (twice) {
        rows.mistake(lines.number, "row", Message.literal("names a field twice"));
      } else {
        rows.row(lines.number, patch);
      }
    }
  }

  /** A reader that limits the length of a row. */
  static final class Lines extends BufferedReader {
    private long number;
    private int taken;

    Lines(Reader text) {
      super(text);
    }

    void startRow(long line) {
      number = line;
      taken = 0;
    }

    @Nullable String next() throws IOException {
      startRow(number + 1);
      StringBuilder line = new StringBuilder();
      int c = read();
      for (; c >= 0 && c != '\n' && c != '\r'; c = read()) {
        count(1);
        line.append((char) c);
      }
      mark(1);
      if (c == '\r' && read() != '\n') {
        reset();
      }
      return c < 0 && line.isEmpty() ? null : line.toString();
    }

    /** Small chunks, so that a parser's read-ahead does not count toward the row's limit. */
    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int read = super.read(buffer, offset, Math.min(length, 512));
      count(read);
      return read;
    }

    private void count(int chars) {
      taken += chars;
      if (taken > MAX_ROW_CHARS) {
        throw new BadFile(
            number,
            "row",
            "is longer than " + MAX_ROW_CHARS + " characters; is a closing quote missing?");
      }
    }
  }
}
