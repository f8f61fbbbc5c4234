package io.tenantgate.auth.admin.userimport;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tenantgate.common.format.Message;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Detects a file's encoding. Unicode can be detected. A code page must be given explicitly, since a
 * wrong guess would silently corrupt names.
 */
final class Encodings {
  private Encodings() {}

  static Charset of(Upload upload, @Nullable Charset named) throws IOException {
    byte[] start;
    try (InputStream in = upload.bytes()) {
      start = in.readNBytes(4096);
    }
    String magic = HexFormat.of().formatHex(start, 0, Math.min(4, start.length));
    if (magic.equals("504b0304") || magic.equals("d0cf11e0") || magic.startsWith("1f8b")) {
      throw new BadFile(1, "file", Message.of("file.not_text"));
    }
    Charset charset =
        marked(magic)
            .or(() -> Optional.ofNullable(named))
            .or(() -> unmarkedUtf16(start))
            .orElse(UTF_8);
    long line = firstBadLine(upload, charset);
    if (line > 0) {
      throw new BadFile(line, "encoding", Message.of("file.encoding", charset));
    }
    return charset;
  }

  static Charset named(String name) {
    try {
      return Charset.forName(name.strip());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "must be an encoding such as utf-8, windows-1252 or gb18030", e);
    }
  }

  private static Optional<Charset> marked(String magic) {
    return Stream.of(
            "0000feff UTF-32BE",
            "fffe0000 UTF-32LE",
            "efbbbf UTF-8",
            "feff UTF-16BE",
            "fffe UTF-16LE",
            "84319533 GB18030")
        .filter(mark -> magic.startsWith(mark.substring(0, mark.indexOf(' '))))
        .findFirst()
        .map(mark -> Charset.forName(mark.substring(mark.indexOf(' ') + 1)));
  }

  /** In UTF-16, line breaks and separators contain a zero byte, which no other text has. */
  private static Optional<Charset> unmarkedUtf16(byte[] start) {
    int[] zeros = new int[2];
    for (int i = 0; i < start.length; i++) {
      zeros[i % 2] += start[i] == 0 ? 1 : 0;
    }
    return zeros[0] + zeros[1] < 4
        ? Optional.empty()
        : Optional.of(zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
  }

  /** Zero if every byte decodes. */
  private static long firstBadLine(Upload upload, Charset charset) throws IOException {
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer bytes = ByteBuffer.allocate(8192);
    CharBuffer chars = CharBuffer.allocate(16_384);
    long line = 1;
    try (ReadableByteChannel in = Channels.newChannel(upload.bytes())) {
      for (boolean end = false; !end; bytes.compact(), chars.clear()) {
        end = in.read(bytes) < 0;
        boolean failed = decoder.decode(bytes.flip(), chars, end).isError();
        line += chars.flip().chars().filter(c -> c == '\n').count();
        if (failed) {
          return line;
        }
      }
    }
    return 0;
  }
}
