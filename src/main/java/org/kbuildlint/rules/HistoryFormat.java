package org.kbuildlint.rules;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.function.IOSupplier;

/** The stored form of a {@link BranchHistory}. */
final class HistoryFormat {
  /** Raise it with any change to this layout, or to how a fingerprint or a hash is made. */
  private static final int VERSION = 1;

  private HistoryFormat() {}

  static byte[] write(BranchHistory history) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(VERSION);
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(new GZIPOutputStream(bytes)))) {
      writeText(out, history.projectVersion());
      writeBaseline(out, history.baseline());
      writeBaseline(out, history.latest());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static Optional<BranchHistory> read(byte[] stored) {
    InputStream bytes = new ByteArrayInputStream(stored);
    try {
      if (bytes.read() != VERSION) {
        return Optional.empty();
      }
      // Unpacking it whole verifies its checksum before any length in it is believed.
      byte[] unpacked = new GZIPInputStream(bytes).readAllBytes();
      DataInput in = new DataInputStream(new ByteArrayInputStream(unpacked));
      return Optional.of(new BranchHistory(readText(in), readBaseline(in), readBaseline(in)));
    } catch (IOException damaged) {
      return Optional.empty();
    }
  }

  private static void writeBaseline(DataOutput out, Baseline baseline) throws IOException {
    writeText(out, baseline.release());
    out.writeInt(baseline.rules().size());
    for (String rule : baseline.rules()) {
      writeText(out, rule);
    }
    out.writeInt(baseline.fingerprints().size());
    for (Fingerprint print : baseline.fingerprints()) {
      writeText(out, print.rule());
      writeText(out, print.subject());
      writeText(out, print.path());
      out.writeBoolean(print.isLine());
      out.writeInt(print.content().hashes().size());
      for (int hash : print.content().hashes()) {
        out.writeInt(hash);
      }
    }
    baseline.paths().write(out);
  }

  private static Baseline readBaseline(DataInput in) throws IOException {
    return new Baseline(
        readText(in),
        readList(in, () -> readText(in)),
        readList(in, () -> readFingerprint(in)),
        PathSet.read(in));
  }

  private static Fingerprint readFingerprint(DataInput in) throws IOException {
    return new Fingerprint(
        readText(in),
        readText(in),
        readText(in),
        in.readBoolean(),
        new Sketch(readList(in, in::readInt)));
  }

  private static <T> List<T> readList(DataInput in, IOSupplier<T> item) throws IOException {
    List<T> items = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      items.add(item.get());
    }
    return items;
  }

  /** Unlike {@link DataOutput#writeUTF}, it takes a text of any length. */
  private static void writeText(DataOutput out, String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static String readText(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }
}
