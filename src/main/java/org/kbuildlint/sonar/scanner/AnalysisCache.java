package org.kbuildlint.sonar.scanner;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonParseException;
import com.google.gson.JsonSerializer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.kbuildlint.report.Journal;
import org.kbuildlint.rules.baseline.BranchHistory;
import org.kbuildlint.sonar.baseline.Lineage;
import org.kbuildlint.sonar.baseline.ScannedBranch;
import org.kbuildlint.sonar.issues.IssueHistory;
import org.kbuildlint.sonar.issues.RaisedIssue;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.sonar.api.batch.sensor.SensorContext;

/**
 * What earlier analyses have left in the server's cache. A pull request reads its target branch's,
 * and writes nothing.
 */
final class AnalysisCache {
  private static final String HISTORY = "kbuildlint:history";
  private static final String JOURNAL = "kbuildlint:journal";
  private static final String ISSUES = "kbuildlint:issues";
  private static final String BOARDS = "kbuildlint:boards";
  private static final String LINEAGE = "kbuildlint:lineage";
  private static final String PARENT_HISTORY = "kbuildlint:parent-history";
  private static final List<String> KEYS =
      List.of(HISTORY, JOURNAL, ISSUES, BOARDS, LINEAGE, PARENT_HISTORY);

  /**
   * The first byte of the entries that are JSON. Raise an entry's with any change to its records.
   */
  private static final Map<String, Integer> VERSIONS =
      Map.of(JOURNAL, 2, ISSUES, 2, BOARDS, 1, LINEAGE, 1);

  /** An element of version 1 of the issues, which was a list of the open ones. */
  private record FirstIssue(String rule, Location place, String message, String lineText) {
    RaisedIssue migrated() {
      return new RaisedIssue(rule, place, message, lineText, List.of(), false, false);
    }
  }

  private final SensorContext context;
  private final boolean isPullRequest;
  private final Map<String, byte[]> entries = new HashMap<>();

  AnalysisCache(SensorContext context, ScannedBranch branch) {
    this.isPullRequest = branch.isPullRequest();
    this.context = context;
    for (String key : context.isCacheEnabled() ? KEYS : List.<String>of()) {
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
    return unpack(JOURNAL, Journal.class)
        .or(
            () ->
                unpack(JOURNAL, 1, Journal.FirstVersion.class).map(Journal.FirstVersion::migrated));
  }

  Optional<Lineage> lineage() {
    return unpack(LINEAGE, Lineage.class);
  }

  /** The history of the lineage's parent, as it was when this branch started. */
  Optional<BranchHistory> parentHistory() {
    return Optional.ofNullable(entries.get(PARENT_HISTORY)).flatMap(BranchHistory::read);
  }

  Optional<IssueHistory> issues() {
    return unpack(ISSUES, IssueHistory.class)
        .or(
            () ->
                unpack(ISSUES, 1, FirstIssue[].class)
                    .map(
                        all -> IssueHistory.of(Stream.of(all).map(FirstIssue::migrated).toList())));
  }

  /** Replaces what is remembered. Nothing reaches the server before {@link #save}. */
  void replace(BranchHistory history, Lineage lineage, Journal journal, IssueHistory issues) {
    if (lineage.parent() == null) {
      entries.remove(PARENT_HISTORY);
    } else if (hasHistory() && lineage().filter(earlier -> earlier.parent() == null).isPresent()) {
      entries.put(PARENT_HISTORY, entries.get(HISTORY));
    }
    entries.remove(BOARDS);
    entries.put(HISTORY, history.write());
    pack(LINEAGE, lineage);
    pack(JOURNAL, journal);
    pack(ISSUES, issues);
  }

  /**
   * The boards as release 1.1.0 has left them. They are now a part of the history, and go with the
   * next one.
   */
  Optional<BoardSnapshot> fleet() {
    return unpack(BOARDS, BoardSnapshot.class);
  }

  /** The server forgets what an analysis does not write again. */
  void save() {
    if (!isPullRequest) {
      entries.forEach((key, bytes) -> context.nextCache().write(key, bytes));
    }
  }

  /** A note is stored in its words. */
  private record StoredNote(Location location, String message) {}

  private static Gson gson() {
    JsonSerializer<Note> writer =
        (note, type, json) -> json.serialize(new StoredNote(note.location(), note.message()));
    JsonDeserializer<Note> reader =
        (element, type, json) -> {
          StoredNote stored = json.deserialize(element, StoredNote.class);
          return new Note(stored.location, stored.message);
        };
    return new GsonBuilder()
        .registerTypeAdapter(Note.class, writer)
        .registerTypeAdapter(Note.class, reader)
        .create();
  }

  private void pack(String key, Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(versionOf(key));
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(gson().toJson(value).getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    entries.put(key, bytes.toByteArray());
  }

  private static int versionOf(String key) {
    return Objects.requireNonNull(VERSIONS.get(key));
  }

  private <T> Optional<T> unpack(String key, Class<T> type) {
    return unpack(key, versionOf(key), type);
  }

  private <T> Optional<T> unpack(String key, int version, Class<T> type) {
    InputStream bytes = new ByteArrayInputStream(entries.getOrDefault(key, new byte[0]));
    try {
      return bytes.read() == version
          ? Optional.of(
              gson().fromJson(new String(new GZIPInputStream(bytes).readAllBytes(), UTF_8), type))
          : Optional.empty();
    } catch (IOException | JsonParseException damaged) {
      return Optional.empty();
    }
  }
}
