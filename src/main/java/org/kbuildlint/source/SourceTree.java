package org.kbuildlint.source;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * A tree of files as a read-only value, safe to share between threads. Links are followed as long
 * as they stay inside it; nothing outside is ever read.
 */
public abstract class SourceTree {
  /** What a name in a folder is. */
  public enum Kind {
    FILE,
    FOLDER,
    LINK
  }

  /** Makes something immutable of a file's content, which is the start of an array on loan. */
  @FunctionalInterface
  public interface Reader<T> {
    T read(byte[] content, int length);
  }

  /** Makes something immutable of a file's path and text. */
  @FunctionalInterface
  public interface Parser<T> {
    T parse(String path, String text);
  }

  /** Nearly three times the largest file of Linux, a generated header. */
  public static final int MAX_FILE_BYTES = 64 << 20;

  /** As many links as Linux follows in one path. */
  private static final int MAX_LINKS = 40;

  private static final Reader<Integer> LINE_COUNT =
      (content, length) -> (int) Decoding.characters(content, 0, length).lines().count();

  private final Map<String, SortedMap<String, Kind>> listings = new ConcurrentHashMap<>();

  /** The files and folders in those listings, by their paths. Most questions are about these. */
  private final Map<String, Kind> plainKinds = new ConcurrentHashMap<>();

  private final Set<Problem> problems = ConcurrentHashMap.newKeySet();
  private final Map<Object, Map<String, Object>> digests = new ConcurrentHashMap<>();
  private final Map<Reader<?>, Predicate<String>> companions = new ConcurrentHashMap<>();

  // A lazy value would take hold of this tree before a subclass has been set up.
  private volatile @Nullable List<String> files;
  private @Nullable Set<String> submodules;

  /** The entries of a folder whose path holds no link. */
  protected abstract SortedMap<String, Kind> list(String folder) throws IOException;

  /** The content of a file whose path holds no link. */
  protected abstract byte[] read(String file) throws IOException;

  /** The same in a buffer that the thread's next call may overwrite. */
  protected ByteBuffer borrow(String file) throws IOException {
    return ByteBuffer.wrap(read(file));
  }

  /** What a link points at, as written in it. */
  protected abstract String linkTarget(String link) throws IOException;

  /** The tree that keeps what is made of a file: this one, or another that has the same file. */
  protected SourceTree holderOf(String file) {
    return this;
  }

  public static IOException tooLarge() {
    return new IOException("the file is larger than " + (MAX_FILE_BYTES >> 20) + " MiB");
  }

  /** The tree one folder up, and this one's name in it. */
  public record Parent(SourceTree tree, String name) {}

  /** Nothing at the top of a git work tree, or where else the folder above may not be read. */
  public Optional<Parent> parent() {
    return Optional.empty();
  }

  /** Whether a sparse checkout leaves out this path, or something below it. */
  public boolean omits(String path) {
    return false;
  }

  /** Whether version control takes the file for a product of the build. */
  public boolean isIgnored(String path) {
    return false;
  }

  /**
   * The path without links, if it is present. To conclude that it is not, ask {@link #presenceOf}.
   */
  public final Optional<String> resolve(String path) {
    return look(TreePaths.normalize(path)) instanceof Presence.Present present
        ? Optional.of(present.path())
        : Optional.empty();
  }

  public final Presence presenceOf(String path) {
    String normalized = TreePaths.normalize(path);
    Presence seen = look(normalized);
    if (!(seen instanceof Presence.Absent)) {
      return seen;
    }
    if (omits(normalized)) {
      return new Presence.Opaque("the sparse checkout omits it");
    }
    // Only the nearest folder that is there can hide it.
    String folder = normalized;
    while (!folder.isEmpty() && !(look(folder) instanceof Presence.Present)) {
      folder = TreePaths.folderOf(folder);
    }
    String nearest = folder;
    String real = resolve(folder).orElse(folder);
    boolean looksEmpty = !folder.isEmpty() && entries(real).isEmpty();
    if (looksEmpty && problems.contains(unreadable(real))) {
      return new Presence.Opaque(folder + "/ cannot be read");
    }
    return TreePaths.upFrom(normalized)
        .filter(
            above ->
                submodules().contains(above) && entries(above).isEmpty()
                    || above.equals(nearest) && looksEmpty && submodules().contains(real))
        .findFirst()
        .<Presence>map(
            above -> new Presence.Opaque("the submodule " + above + " is not checked out"))
        .orElse(seen);
  }

  private synchronized Set<String> submodules() {
    if (submodules == null) {

      submodules =
          textOrEmpty(".gitmodules")
              .lines()
              .filter(line -> StringUtils.substringBefore(line, '=').strip().equals("path"))
              .map(
                  line ->
                      TreePaths.normalize(
                          StringUtils.strip(StringUtils.substringAfter(line, '='), " \t\"")))
              .collect(Collectors.toSet());
    }
    return submodules;
  }

  private static Problem unreadable(String folder) {
    return new Problem(Location.ofFile(folder), "the folder cannot be read");
  }

  private Presence look(String normalized) {
    if (plainKinds.containsKey(normalized)) {
      return new Presence.Present(normalized);
    }
    return isPlainlyAbsent(normalized) ? Presence.ABSENT : follow(normalized, MAX_LINKS);
  }

  /** Whether the nearest folder above it that has been listed lacks the next name on the way. */
  private boolean isPlainlyAbsent(String normalized) {
    for (String path = normalized; !path.isEmpty() && !TreePaths.leavesTree(path); ) {
      String folder = TreePaths.folderOf(path);
      SortedMap<String, Kind> siblings = listings.get(folder);
      if (siblings != null) {
        return !siblings.containsKey(TreePaths.nameOf(path));
      }
      path = folder;
    }
    return false;
  }

  private Presence follow(String path, int linksLeft) {
    if (linksLeft < 0) {
      return Presence.ABSENT;
    }
    if (TreePaths.leavesTree(path)) {
      return new Presence.Opaque(
          linksLeft == MAX_LINKS ? "it lies outside the tree" : "a link leads out of the tree");
    }
    int start = 0;
    while (start < path.length()) {
      int slash = path.indexOf('/', start);
      int end = slash < 0 ? path.length() : slash;
      String folder = path.substring(0, Math.max(0, start - 1));
      Kind kind = listing(folder).get(path.substring(start, end));
      if (kind == Kind.LINK) {
        try {
          String target = linkTarget(path.substring(0, end));
          return follow(TreePaths.join(folder, target + path.substring(end)), linksLeft - 1);
        } catch (IOException unreadable) {
          return new Presence.Opaque("a link cannot be read");
        }
      }
      if (kind == null || kind == Kind.FILE && slash >= 0) {
        return Presence.ABSENT;
      }
      start = end + 1;
    }
    return new Presence.Present(path);
  }

  public final boolean isFile(String path) {
    return is(Kind.FILE, path);
  }

  public final boolean isFolder(String path) {
    return is(Kind.FOLDER, path);
  }

  private boolean is(Kind kind, String path) {
    Kind plain = plainKinds.get(path);
    if (plain != null) {
      return plain == kind;
    }
    return look(TreePaths.normalize(path)) instanceof Presence.Present present
        && kindOf(present.path()) == kind;
  }

  private @Nullable Kind kindOf(String real) {
    return real.isEmpty() ? Kind.FOLDER : plainKinds.get(real);
  }

  /** The names in a folder, sorted; none if it is no folder. */
  public final SortedMap<String, Kind> entries(String folder) {
    return resolve(folder)
        .filter(real -> kindOf(real) == Kind.FOLDER)
        .map(this::listing)
        .orElse(Collections.emptySortedMap());
  }

  private SortedMap<String, Kind> listing(String folder) {
    SortedMap<String, Kind> known = listings.get(folder);
    if (known != null) {
      return known;
    }
    SortedMap<String, Kind> entries;
    try {
      entries = Collections.unmodifiableSortedMap(list(folder));
    } catch (IOException e) {
      problems.add(unreadable(folder));
      entries = Collections.emptySortedMap();
    }
    String prefix = folder.isEmpty() ? "" : folder + "/";
    entries.forEach(
        (name, kind) -> {
          if (kind != Kind.LINK) {
            plainKinds.put(prefix + name, kind);
          }
        });
    listings.put(folder, entries);
    return entries;
  }

  /** Every regular file, sorted. Links and hidden folders are left out. */
  public final synchronized List<String> files() {
    if (files == null) {
      files = findFiles("");
    }
    return files;
  }

  private List<String> findFiles(String top) {
    List<String> found = new ArrayList<>();
    Deque<String> folders = new ArrayDeque<>(List.of(top));
    while (!folders.isEmpty()) {
      String folder = folders.pop();
      String prefix = folder.isEmpty() ? "" : folder + "/";
      listing(folder)
          .forEach(
              (name, kind) -> {
                if (kind == Kind.FILE) {
                  found.add(prefix + name);
                } else if (kind == Kind.FOLDER && !name.startsWith(".")) {
                  folders.push(prefix + name);
                }
              });
    }
    Collections.sort(found);
    return Collections.unmodifiableList(found);
  }

  /**
   * A file's content, in which ASCII stands for itself. The exception's message is a plain reason
   * that names no path.
   */
  public final byte[] bytes(String path) throws IOException {
    ByteBuffer content = Decoding.asciiCompatible(ByteBuffer.wrap(read(realFile(path))));
    showCompanions(path, content);
    return content.array();
  }

  /**
   * What a reader makes of a file. The result is kept under the reader, which should be a constant,
   * and a revision shares it with its work tree if the file is unchanged.
   */
  @SuppressWarnings("unchecked") // Each reader's map holds only what that reader returned.
  public final <T> T digest(Reader<T> reader, String path) throws IOException {
    String real = realFile(path);
    SourceTree holder = real.equals(path) ? holderOf(real) : this;
    Map<String, Object> known = holder.digestsOf(reader);
    Object digest = known.get(path);
    if (digest == null) {
      ByteBuffer content = Decoding.asciiCompatible(holder.borrow(real));
      Object made = reader.read(content.array(), content.limit());
      digest = Objects.requireNonNullElse(known.putIfAbsent(path, made), made);
      holder.showCompanions(path, content);
    }
    return (T) digest;
  }

  private void showCompanions(String path, ByteBuffer content) {
    for (var companion : companions.entrySet()) {
      Map<String, Object> known = digestsOf(companion.getKey());
      if (companion.getValue().test(path) && !known.containsKey(path)) {
        known.putIfAbsent(path, companion.getKey().read(content.array(), content.limit()));
      }
    }
  }

  /**
   * What a parser, which should be a constant, makes of a file's {@link #textOrEmpty}. The result
   * is kept.
   */
  @SuppressWarnings("unchecked") // Each parser's map holds only what that parser returned.
  public final <T> T parsed(Parser<T> parser, String path) {
    return (T)
        digestsOf(parser).computeIfAbsent(path, absent -> parser.parse(path, textOrEmpty(path)));
  }

  /** The same as {@link #digest}, but nothing for a file that cannot be read. */
  public final <T> Optional<T> digestIfReadable(Reader<T> reader, String path) {
    try {
      return Optional.of(digest(reader, path));
    } catch (IOException reportedWhereItMatters) {
      return Optional.empty();
    }
  }

  /**
   * Takes over what readers and parsers have made of those of another tree's files that are the
   * same.
   */
  protected final void inheritDigests(SourceTree other, Predicate<String> isSame) {
    other.digests.forEach(
        (reader, byPath) -> {
          Map<String, Object> known = digestsOf(reader);
          byPath.forEach(
              (path, digest) -> {
                if (isSame.test(path)) {
                  known.put(path, digest);
                }
              });
        });
  }

  private Map<String, Object> digestsOf(Object reader) {
    return digests.computeIfAbsent(reader, absent -> new ConcurrentHashMap<>());
  }

  /** Shows a reader each source that is read for another purpose, which spares reading it twice. */
  public final void readAlong(Reader<?> reader) {
    readAlong(reader, FileKind::isSource);
  }

  /** The same for the files that the reader wants, in addition to any that it has asked for. */
  public final void readAlong(Reader<?> reader, Predicate<String> wants) {
    companions.merge(reader, wants, Predicate::or);
  }

  private String realFile(String path) throws IOException {
    Job.stopIfCancelled();
    if (plainKinds.get(path) == Kind.FILE) {
      return path;
    }
    Optional<String> real = resolve(path);
    if (real.isPresent() && kindOf(real.get()) == Kind.FILE) {
      return real.get();
    }
    String normalized = TreePaths.normalize(path);
    if (presenceOf(normalized) instanceof Presence.Opaque opaque) {
      throw new IOException(opaque.reason());
    }
    boolean isLink =
        entries(TreePaths.folderOf(normalized)).get(TreePaths.nameOf(normalized)) == Kind.LINK;
    throw new IOException(
        isLink ? "the link leads to no file in the tree" : "there is no such file in the tree");
  }

  public final String text(String path) throws IOException {
    return Decoding.text(bytes(path));
  }

  /** The text of a file that only gives hints; empty if it is absent or cannot be read. */
  public final String textOrEmpty(String path) {
    try {
      return isFile(path) ? BuildFiles.bounded(this, path) : "";
    } catch (IOException unreadable) {
      return "";
    }
  }

  /** 0 for a file that cannot be read. */
  public final int lineCount(String path) {
    return digestIfReadable(LINE_COUNT, path).orElse(0);
  }

  /** The files in a folder and below it, sorted. */
  public final List<String> filesWithin(String folder) {
    // A question about one architecture need not list the whole tree.
    if (files == null
        && !("/" + folder).contains("/.")
        && isFolder(folder)
        && plainKinds.containsKey(folder)) {
      return findFiles(folder);
    }
    List<String> all = files();
    // The character after the slash ends the run of paths that start with the folder.
    return folder.isEmpty()
        ? all
        : all.subList(positionOf(all, folder + "/"), positionOf(all, folder + "0"));
  }

  private static int positionOf(List<String> sorted, String path) {
    int found = Collections.binarySearch(sorted, path);
    return found < 0 ? -found - 1 : found;
  }

  /** The folders that could not be listed so far. */
  public final List<Problem> problems() {
    return problems.stream().sorted().toList();
  }
}
