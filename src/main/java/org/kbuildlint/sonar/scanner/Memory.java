package org.kbuildlint.sonar.scanner;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.kbuildlint.rules.baseline.BranchHistory;
import org.sonar.api.batch.sensor.SensorContext;

/**
 * What earlier analyses have left in the server's cache. A pull request reads its target branch's,
 * and writes nothing.
 */
final class Memory {
  private static final String HISTORY = "kbuildlint:history";
  private static final String JOURNAL = "kbuildlint:journal";
  private static final String ISSUES = "kbuildlint:issues";
  private static final String BOARDS = "kbuildlint:boards";

  /** The first byte of the entries that are JSON. Raise it with any change to their records. */
  private static final int JSON_VERSION = 1;

  private final SensorContext context;
  private final Map<String, byte[]> entries = new HashMap<>();

  Memory(SensorContext context) {
    this.context = context;
    for (String key :
        context.isCacheEnabled() ? List.of(HISTORY, JOURNAL, ISSUES, BOARDS) : List.<String>of()) {
      if (context.previousCache().contains(key)) {
        try (InputStream bytes = context.previousCache().read(key)) {
          entries.put(key, bytes.readAllBytes());
        } catch (IOException | UncheckedIOException unreadable) {
          entries.put(key, new byte[0]);
        }
      }
    }
  }

  boolean isEnabled() {
    return context.isCacheEnabled();
  }

  /** Whether a history is stored, be it one that cannot be read. */
  boolean hasHistory() {
    return entries.containsKey(HISTORY);
  }

  Optional<BranchHistory> history() {
    return Optional.ofNullable(entries.get(HISTORY)).flatMap(BranchHistory::read);
  }

  Optional<Journal> journal() {
    return unpack(JOURNAL, Journal.class);
  }

  Optional<List<RaisedIssue>> issues() {
    return unpack(ISSUES, RaisedIssue[].class).map(List::of);
  }

  /** Replaces what is remembered. Nothing reaches the server before {@link #save}. */
  void replace(BranchHistory history, Journal journal, List<RaisedIssue> issues) {
    entries.putAll(Map.of(HISTORY, history.write(), JOURNAL, pack(journal), ISSUES, pack(issues)));
  }

  Fleet fleet() {
    return unpack(BOARDS, Fleet.class).orElse(Fleet.NONE);
  }

  void replace(Fleet fleet) {
    entries.remove(BOARDS);
    if (!fleet.boards().isEmpty()) {
      entries.put(BOARDS, pack(fleet));
    }
  }

  /** The server forgets what an analysis does not write again. */
  void save() {
    if (!Request.isPullRequest(context.config())) {
      entries.forEach((key, bytes) -> context.nextCache().write(key, bytes));
    }
  }

  private static byte[] pack(Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(JSON_VERSION);
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(new Gson().toJson(value).getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private <T> Optional<T> unpack(String key, Class<T> type) {
    InputStream bytes = new ByteArrayInputStream(entries.getOrDefault(key, new byte[0]));
    try {
      return bytes.read() == JSON_VERSION
          ? Optional.of(
              new Gson()
                  .fromJson(new String(new GZIPInputStream(bytes).readAllBytes(), UTF_8), type))
          : Optional.empty();
    } catch (IOException | JsonParseException damaged) {
      return Optional.empty();
    }
  }
}
