package org.kbuildlint.source.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.Strings;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.kbuildlint.source.Decoding;

/** Decodes patches that a mail program has sent as quoted-printable or base64. */
public final class Mailbox {
  private Mailbox() {}

  /**
   * The bodies and attachments of one mail or of an mbox file. Nothing if none of it is encoded, so
   * that it can be read as it stands.
   */
  public static Optional<String> decode(byte[] content) throws ParseException {
    List<String> lines = List.of(new String(content, ISO_8859_1).split("\n"));
    if (lines.stream().noneMatch(Mailbox::declaresEncoding)) {
      return Optional.empty();
    }
    StringBuilder text = new StringBuilder();
    for (StringBuilder message : messagesIn(lines)) {
      try {
        appendBodies(message.toString().getBytes(ISO_8859_1), text);
      } catch (IOException | MimeException e) {
        throw new ParseException("a mail in it cannot be decoded: " + e.getMessage(), 0);
      }
    }
    return Optional.of(text.toString());
  }

  private static boolean declaresEncoding(String line) {
    return Strings.CI.startsWith(line, "Content-Transfer-Encoding:")
        && Strings.CI.containsAny(line, "quoted-printable", "base64");
  }

  private static List<StringBuilder> messagesIn(List<String> lines) {
    List<StringBuilder> messages = new ArrayList<>(List.of(new StringBuilder()));
    for (String line : lines) {
      if (startsMessage(line)) {
        messages.add(new StringBuilder());
      } else {
        messages.get(messages.size() - 1).append(line).append('\n');
      }
    }
    return messages;
  }

  /** A sentence of a commit message may start with the same word, but has no time of day. */
  private static boolean startsMessage(String line) {
    return line.startsWith("From ")
        && List.of(line.split(" ")).stream()
            .anyMatch(word -> word.contains(":") && StringUtils.isNumeric(word.replace(":", "")));
  }

  private static void appendBodies(byte[] message, StringBuilder text)
      throws IOException, MimeException {
    MimeTokenStream parts = new MimeTokenStream(MimeConfig.PERMISSIVE);
    parts.parse(new ByteArrayInputStream(message));
    for (EntityState state = parts.getState();
        state != EntityState.T_END_OF_STREAM;
        state = parts.next()) {
      if (state == EntityState.T_BODY) {
        text.append(Decoding.text(parts.getDecodedInputStream().readAllBytes())).append('\n');
      }
    }
  }
}
