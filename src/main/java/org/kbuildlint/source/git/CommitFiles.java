package org.kbuildlint.source.git;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.source.Decoding;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Git;
import org.kbuildlint.source.GitException;
import org.kbuildlint.source.SourceTree.Kind;
import org.kbuildlint.source.TreePaths;

/** The blobs of a commit and of its submodules, and which of them the work tree has unchanged. */
final class CommitFiles implements AutoCloseable {
  private static final String LINK_MODE = "120000";

  /**
   * The tree's repository or a submodule, at a commit.
   *
   * @param prefix what its paths start with in this tree
   * @param place what they start with in the commit
   * @param isInPlace whether git's work tree has its files where the commit had them
   */
  record Checkout(Git git, String commit, String prefix, String place, boolean isInPlace) {
    String pathInCommit(String path) {
      return place + path.substring(prefix.length());
    }
  }

  private record Blob(Checkout checkout, String id, boolean isLink) {}

  private final DiskTree workTree;
  private final String commit;
  private final Predicate<String> isOmitted;
  private final Map<String, SortedMap<String, Kind>> folders = new HashMap<>();
  private final Map<String, Blob> blobs = new HashMap<>();

  /** Paths that git cannot tell to be unchanged from their size and time. */
  private final SortedSet<String> touched = new TreeSet<>();

  private final Map<String, Boolean> touchedButEqual = new ConcurrentHashMap<>();
  private final Map<Git, BlobReader> readers = new ConcurrentHashMap<>();
  private final Map<Checkout, SmudgeFilters> filters = new HashMap<>();

  /** Why a file that was asked for could not be had. */
  private volatile @Nullable GitException failure;

  CommitFiles(DiskTree workTree, String commit, Predicate<String> isOmitted) {
    this.workTree = workTree;
    this.commit = commit;
    this.isOmitted = isOmitted;
  }

  /** Takes the records of {@code git ls-tree -r}. */
  void add(Checkout checkout, List<String> records) {
    List<String> files = new ArrayList<>();
    for (String record : records) {
      int tab = record.indexOf('\t');
      String path = checkout.prefix().concat(record.substring(tab + 1));
      String id = record.substring(record.lastIndexOf(' ', tab) + 1, tab);
      if (record.startsWith(MovedSubmodule.MODE)) {
        addSubmodule(checkout, path, id);
      } else if (!isOmitted.test(path)) {
        Blob blob = new Blob(checkout, id, record.startsWith(LINK_MODE));
        addEntry(path, blob.isLink ? Kind.LINK : Kind.FILE);
        blobs.put(path, blob);
        files.add(path);
      }
    }
    if (checkout.isInPlace()) {
      files.retainAll(touchedIn(checkout));
    }
    touched.addAll(files);
    filters.put(
        checkout,
        new SmudgeFilters(
            checkout.git(),
            checkout.commit(),
            files.stream().map(checkout::pathInCommit).toList()));
  }

  private static Set<String> touchedIn(Checkout checkout) {
    Set<String> paths = new HashSet<>();
    for (String path : checkout.git().require(diff(checkout, "--name-only", "-z", ".")).records()) {
      paths.add(checkout.prefix() + path);
    }
    // Git does not look at a file that is marked assume-unchanged or skip-worktree.
    for (String tagged : checkout.git().require("ls-files", "-vz").records()) {
      if (!tagged.startsWith("H")) {
        paths.add(checkout.prefix() + tagged.substring(2));
      }
    }
    return paths;
  }

  private static String[] diff(Checkout checkout, String format, String option, String path) {
    return new String[] {
      "diff-index",
      format,
      option,
      "--relative",
      "--no-ext-diff",
      "--no-textconv",
      "--text",
      "--ignore-submodules",
      checkout.commit(),
      "--",
      path
    };
  }

  /** One that is not checked out stays empty, as it is in the work tree. */
  private void addSubmodule(Checkout parent, String path, String commit) {
    addEntry(path, Kind.FOLDER);
    boolean isFolder = workTree.resolve(path).equals(Optional.of(path)) && workTree.isFolder(path);
    if (isOmitted.test(path) || isFolder && workTree.entries(path).isEmpty()) {
      return;
    }
    Optional<Git> here =
        isFolder && workTree.entries(path).containsKey(".git")
            ? Optional.of(new Git(workTree.pathOf(path)))
            : Optional.empty();
    Optional<Git> inPlace = here.filter(git -> MovedSubmodule.has(git, commit));
    Optional<Git> found =
        inPlace.or(
            () ->
                MovedSubmodule.find(
                    parent.git(), parent.commit(), parent.pathInCommit(path), commit));
    if (found.isPresent()) {
      add(
          new Checkout(found.get(), commit, path + "/", "", inPlace.isPresent()),
          found.get().require("ls-tree", "-rz", commit).records());
    } else if (here.isPresent()) {
      throw MovedSubmodule.lacking(path, commit);
    }
  }

  private void addEntry(String path, Kind kind) {
    String folder = TreePaths.folderOf(path);
    SortedMap<String, Kind> entries = folders.get(folder);
    if (entries == null) {
      entries = new TreeMap<>();
      folders.put(folder, entries);
      if (!folder.isEmpty()) {
        addEntry(folder, Kind.FOLDER);
      }
    }
    entries.put(TreePaths.nameOf(path), kind);
  }

  SortedMap<String, Kind> list(String folder) {
    return folders.getOrDefault(folder, Collections.emptySortedMap());
  }

  /** Whether another commit has the same regular file at a path. */
  boolean isSameIn(CommitFiles other, String path) {
    Blob own = blobs.get(path);
    Blob others = other.blobs.get(path);
    return own != null && others != null && own.id.equals(others.id) && !own.isLink;
  }

  /**
   * Takes over the comparisons with the work tree that another commit has made of the same files.
   */
  void inherit(CommitFiles other) {
    other.touchedButEqual.forEach(
        (path, isEqual) -> {
          if (isSameIn(other, path)) {
            touchedButEqual.put(path, isEqual);
          }
        });
  }

  boolean isTouched(String path) {
    return touched.contains(path);
  }

  boolean isUnchanged(String file) {
    return workTree.isFile(file)
        && (!touched.contains(file) || touchedButEqual.computeIfAbsent(file, this::isEqual));
  }

  private boolean isEqual(String file) {
    Blob blob = blobs.get(file);
    if (blob == null) {
      return false;
    }
    Checkout checkout = blob.checkout();
    String path = checkout.pathInCommit(file);
    return filtersOf(checkout).appliesTo(path)
        ? checkout.isInPlace()
            && workTree.resolve(file).equals(Optional.of(file))
            && filtersOf(checkout).isAsCheckedOut(path, blob.id(), workTree.pathOf(file))
        : hasId(file, blob.id());
  }

  private SmudgeFilters filtersOf(Checkout checkout) {
    return Objects.requireNonNull(filters.get(checkout));
  }

  /**
   * Whether the file on disk hashes to this blob. In a copied clone git doubts every file, and
   * hashing is far cheaper than reading the blobs.
   */
  private boolean hasId(String file, String id) {
    try {
      return BlobReader.isIdOf(workTree.bytes(file), id);
    } catch (IOException unreadable) {
      return false;
    }
  }

  private Blob blobOf(String file) throws IOException {
    return Optional.ofNullable(blobs.get(file))
        .orElseThrow(() -> new IOException("the revision has no such file"));
  }

  byte[] inflate(String file) throws IOException {
    Blob blob = blobOf(file);
    String path = blob.checkout().pathInCommit(file);
    if (filtersOf(blob.checkout()).appliesTo(path) && !blob.isLink) {
      try {
        return filtersOf(blob.checkout()).checkOut(path);
      } catch (GitException unavailable) {
        failure = unavailable;
        throw new IOException("the file is stored through a git filter", unavailable);
      }
    }
    Optional<byte[]> content =
        readers.computeIfAbsent(blob.checkout().git(), BlobReader::new).read(blob.id());
    if (content.isEmpty()) {
      failure =
          new GitException(
              "this partial clone lacks %s at %.12s; fetch it with: git diff %2$.12s >/dev/null"
                  .formatted(file, commit));
    }
    return content.orElseThrow(() -> new IOException("git does not have the file"));
  }

  Optional<GitException> failure() {
    return Optional.ofNullable(failure);
  }

  List<String> changed() {
    return touched.stream().filter(blobs::containsKey).filter(file -> !isUnchanged(file)).toList();
  }

  List<Hunk> hunks(String file) {
    Blob blob = blobs.get(file);
    if (blob == null || isUnchanged(file) || !blob.checkout().isInPlace()) {
      return List.of();
    }
    Checkout checkout = blob.checkout();
    String path = file.substring(checkout.prefix().length());
    return Hunk.parse(
        Decoding.text(checkout.git().ask(diff(checkout, "-p", "-U0", path)).output()));
  }

  @Override
  public void close() {
    readers.values().forEach(BlobReader::close);
    readers.clear();
    filters.values().forEach(SmudgeFilters::close);
  }
}
