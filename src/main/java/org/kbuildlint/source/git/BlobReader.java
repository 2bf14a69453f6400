package org.kbuildlint.source.git;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.Git;
import org.kbuildlint.source.SourceTree;

/** Reads files out of a repository through one git process, however many they are. */
final class BlobReader {
  private static final int SHA1_DIGITS = 40;

  private final Process process;

  BlobReader(Git git) {
    process = git.start("cat-file", "--batch");
    DeepStack.start("git-errors", () -> Git.firstErrorLine(process));
  }

  /** Whether git would store the content under this id. */
  static boolean isIdOf(byte[] content, String id) {
    try {
      MessageDigest hash =
          MessageDigest.getInstance(id.length() == SHA1_DIGITS ? "SHA-1" : "SHA-256");
      hash.update(("blob " + content.length + "\0").getBytes(StandardCharsets.US_ASCII));
      return HexFormat.of().formatHex(hash.digest(content)).equals(id);
    } catch (NoSuchAlgorithmException unavailable) {
      return false;
    }
  }

  /** Nothing if the repository lacks the blob. */
  synchronized Optional<byte[]> read(String id) throws IOException {
    String[] idTypeAndSize = ask(id).split(" ");
    if (idTypeAndSize.length != 3) {
      return Optional.empty();
    }
    long size = Long.parseLong(idTypeAndSize[2]);
    InputStream answers = process.getInputStream();
    if (size > SourceTree.MAX_FILE_BYTES) {
      IOUtils.skipFully(answers, size + 1);
      throw SourceTree.tooLarge();
    }
    byte[] content = answers.readNBytes((int) size);
    return answers.read() == '\n' ? Optional.of(content) : Optional.empty();
  }

  /**
   * Requests a blob, and returns the header of the answer. It is empty if git has given up, as it
   * does on a blob that it may not fetch.
   */
  private String ask(String id) {
    try {
      OutputStream questions = process.getOutputStream();
      questions.write((id + "\n").getBytes(StandardCharsets.US_ASCII));
      questions.flush();
      StringBuilder header = new StringBuilder();
      InputStream answers = process.getInputStream();
      for (int next = answers.read(); next >= 0 && next != '\n'; next = answers.read()) {
        header.append((char) next);
      }
      return header.toString();
    } catch (IOException ended) {
      return "";
    }
  }

  void close() {
    process.destroy();
  }
}
