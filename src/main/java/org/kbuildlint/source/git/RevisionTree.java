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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.source.Decoding;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Git;
import org.kbuildlint.source.GitException;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * A work tree as it was at a git commit. Files that have not changed since are read from the work
 * tree, which spares inflating them and shares what was made of them there.
 */
public final class RevisionTree extends SourceTree implements AutoCloseable {
  private static final String LINK_MODE = "120000";

  private final DiskTree workTree;
  private final Checkout top;

  /** Whether it has the files that a sparse checkout leaves out of the work tree. */
  private final boolean isWhole;

  private final Map<String, SortedMap<String, Kind>> folders = new HashMap<>();
  private final Map<String, Blob> blobs = new HashMap<>();

  /** Paths that git cannot tell to be unchanged from their size and time. */
  private final SortedSet<String> touched = new TreeSet<>();

  private final Map<String, Boolean> touchedButEqual = new ConcurrentHashMap<>();
  private final Map<Git, BlobReader> readers = new ConcurrentHashMap<>();
  private final Map<Checkout, SmudgeFilters> filters = new HashMap<>();

  /** Why a file that was asked for could not be had. */
  private volatile @Nullable GitException failure;

  private volatile @Nullable RevisionTree above;

  /** Where the tree lay in its repository, if it has been moved since. */
  private final Optional<String> formerPlace;

  /**
   * The tree's repository or a submodule, at a commit.
   *
   * @param prefix what its paths start with in this tree
   * @param place what they start with in the commit
   * @param isInPlace whether git's work tree has its files where the commit had them
   */
  private record Checkout(Git git, String commit, String prefix, String place, boolean isInPlace) {
    String pathInCommit(String path) {
      return place + path.substring(prefix.length());
    }
  }

  private record Blob(Checkout checkout, String id, boolean isLink) {}

  private RevisionTree(DiskTree workTree, Git git, String commit, boolean isWhole) {
    this.workTree = workTree;
    this.isWhole = isWhole;
    // The tree keeps the list, and git has its own work meanwhile.
    DeepStack.start("listing", workTree::files);
    List<String> records = git.require("ls-tree", "-rz", commit).records();
    if (records.isEmpty()
        && git.require("ls-files", "-z", "--cached", "--others", "--exclude-standard")
            .records()
            .isEmpty()
        && !workTree.files().isEmpty()) {
      throw new GitException(
          "git ignores all of "
              + workTree.root()
              + ", so no revision has it; add it to git, or name no revision");
    }
    long stayed =
        records.stream()
            .filter(FileKind::isSource)
            .filter(record -> workTree.isFile(record.substring(record.indexOf('\t') + 1)))
            .count();
    String present = git.require("rev-parse", "--show-prefix").line();
    formerPlace = MovedTree.formerFolder(git, commit, workTree, present, stayed);
    top = new Checkout(git, commit, "", formerPlace.orElse(present), formerPlace.isEmpty());
    add(
        top,
        formerPlace
            .map(
                place ->
                    git.require("ls-tree", "-rz", "--full-tree", commit + ":" + place).records())
            .orElse(records));
  }

  private String presentPlace() {
    return top.git().require("rev-parse", "--show-prefix").line();
  }

  /**
   * The tree at the last commit that HEAD shares with {@code revision}.
   *
   * @throws GitException if there is none, or it cannot be read
   */
  public static RevisionTree atMergeBase(DiskTree workTree, String revision) {
    Git git = new Git(workTree.root());
    return new RevisionTree(workTree, git, MergeBase.of(git, revision), false);
  }

  /** The whole tree at any commit of the repository. */
  public static RevisionTree at(DiskTree workTree, String commit) {
    return new RevisionTree(workTree, new Git(workTree.root()), commit, true);
  }

  /** Takes over what has been worked out from the files that another revision has unchanged. */
  public void inherit(RevisionTree other) {
    // A revision that lacks a file may have taken it for empty.
    if (other.failure != null) {
      return;
    }
    Predicate<String> isSame =
        path -> {
          Blob own = blobs.get(path);
          Blob others = other.blobs.get(path);
          return own != null && others != null && own.id.equals(others.id) && !own.isLink;
        };
    inheritDigests(other, isSame);
    other.touchedButEqual.forEach(
        (path, isEqual) -> {
          if (isSame.test(path)) {
            touchedButEqual.put(path, isEqual);
          }
        });
    Optional.ofNullable(other.above)
        .ifPresent(theirs -> above().ifPresent(own -> own.inherit(theirs)));
  }

  /**
   * The path in this tree for one from the top of the repository. It may start with {@code ../}.
   */
  public String fromTop(String path) {
    return TreePaths.relativeTo(placeAtCommit(), path);
  }

  /**
   * If the revision is {@code HEAD} and a merge is under way, the tree at each of its other
   * parents.
   */
  public static List<RevisionTree> atMergedCommits(DiskTree workTree, String revision) {
    if (!MergeBase.isHead(revision)) {
      return List.of();
    }
    Git git = new Git(workTree.root());
    return MergeBase.commitsBeingMerged(git).stream()
        .map(commit -> new RevisionTree(workTree, git, commit, false))
        .toList();
  }

  /** Whether git has a commit that HEAD shares with {@code revision}. */
  public static boolean hasMergeBase(DiskTree workTree, String revision) {
    try {
      MergeBase.of(new Git(workTree.root()), revision);
      return true;
    } catch (GitException none) {
      return false;
    }
  }

  public String commit() {
    return top.commit();
  }

  /** A baseline leaves out what a sparse checkout omits, so that it does not count as a change. */
  @Override
  public boolean omits(String path) {
    return !isWhole && workTree.omits(path) && workTree.resolve(path).isEmpty();
  }

  /** The same commit, for the folder above the work tree's. */
  private synchronized Optional<RevisionTree> above() {
    Optional<Parent> onDisk = workTree.parent();
    if (above == null && onDisk.isPresent() && onDisk.get().tree() instanceof DiskTree folder) {
      above = new RevisionTree(folder, new Git(folder.root()), top.commit(), isWhole);
    }
    return Optional.ofNullable(above);
  }

  @Override
  public Optional<Parent> parent() {
    if (formerPlace.isEmpty()) {
      return above()
          .flatMap(tree -> workTree.parent().map(found -> new Parent(tree, found.name())));
    }
    // A folder that has been moved had another name, and perhaps a parent that is not at hand.
    String former = TreePaths.normalize(formerPlace.get());
    return above()
        .filter(
            tree -> !former.isEmpty() && tree.placeAtCommit().equals(TreePaths.folderOf(former)))
        .map(tree -> new Parent(tree, TreePaths.nameOf(former)));
  }

  /** The tree above this one that lay at a place in the repository, if it held this one then. */
  public Optional<RevisionTree> enclosingAt(String place) {
    return TreePaths.isWithin(placeAtCommit(), place) ? aboveAt(place) : Optional.empty();
  }

  private Optional<RevisionTree> aboveAt(String place) {
    return above()
        .flatMap(
            tree -> tree.placeAtCommit().equals(place) ? Optional.of(tree) : tree.aboveAt(place));
  }

  /** Where the tree lay in its repository. */
  public String placeAtCommit() {
    return TreePaths.normalize(top.place());
  }

  /** Whether the tree lay at another place in its repository. */
  public boolean hasMoved() {
    return formerPlace.isPresent();
  }

  /** False for the empty tree that comes before a repository's first commit. */
  public boolean isCommit() {
    return top.git().require("cat-file", "-t", commit()).line().equals("commit");
  }

  public DiskTree workTree() {
    return workTree;
  }

  /** The commit in words, with its subject. */
  public String describe() {
    return "commit %.12s (\"%.72s\")"
        .formatted(commit(), Commit.read(top.git(), commit()).subject());
  }

  /**
   * The revision's text of a file that may lie above the tree, and may have moved with it. It is
   * empty if there was no such file; there is nothing if the path leaves the repository.
   */
  public Optional<String> textNearby(String path) {
    if (isFile(path)) {
      return Optional.of(textOrEmpty(path));
    }
    String present = presentPlace();
    if (TreePaths.leavesTree(TreePaths.normalize(present + path))) {
      return Optional.empty();
    }
    return Stream.concat(Stream.of(present), formerPlace.stream())
        .map(
            place ->
                top.git()
                    .ask("cat-file", "blob", commit() + ":" + TreePaths.normalize(place + path)))
        .filter(Git.Answer::succeeded)
        .map(answer -> Decoding.text(answer.output()))
        .findFirst()
        .or(() -> Optional.of(""));
  }

  private void add(Checkout checkout, List<String> records) {
    List<String> files = new ArrayList<>();
    for (String record : records) {
      int tab = record.indexOf('\t');
      String path = checkout.prefix().concat(record.substring(tab + 1));
      String id = record.substring(record.lastIndexOf(' ', tab) + 1, tab);
      if (record.startsWith(MovedSubmodule.MODE)) {
        addSubmodule(checkout, path, id);
      } else if (!omits(path)) {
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
    if (omits(path) || isFolder && workTree.entries(path).isEmpty()) {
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

  @Override
  protected SortedMap<String, Kind> list(String folder) {
    return folders.getOrDefault(folder, Collections.emptySortedMap());
  }

  @Override
  protected byte[] read(String file) throws IOException {
    return isUnchanged(file) ? workTree.bytes(file) : inflate(file);
  }

  @Override
  protected String linkTarget(String link) throws IOException {
    boolean unchanged =
        !touched.contains(link)
            && workTree.entries(TreePaths.folderOf(link)).get(TreePaths.nameOf(link)) == Kind.LINK;
    return unchanged
        ? workTree.linkTarget(link)
        : workTree.fromRoot(link, Decoding.text(inflate(link)));
  }

  @Override
  protected SourceTree holderOf(String file) {
    return isUnchanged(file) ? workTree : this;
  }

  private boolean isUnchanged(String file) {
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

  private byte[] inflate(String file) throws IOException {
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
                  .formatted(file, commit()));
    }
    return content.orElseThrow(() -> new IOException("git does not have the file"));
  }

  /**
   * Call it after reading: a partial clone may lack a file, or a filter may hide it, and a baseline
   * without it would mislead.
   *
   * @throws GitException if a file that was asked for could not be had
   */
  public void requireComplete() {
    if (above != null) {
      above.requireComplete();
    }
    if (failure != null) {
      throw failure;
    }
  }

  /** Ends the git processes that reading has started. */
  @Override
  public void close() {
    readers.values().forEach(BlobReader::close);
    readers.clear();
    filters.values().forEach(SmudgeFilters::close);
    if (above != null) {
      above.close();
    }
  }

  /** The files of this revision that the work tree has changed or deleted, sorted. */
  public List<String> changedFiles() {
    return touched.stream().filter(blobs::containsKey).filter(file -> !isUnchanged(file)).toList();
  }

  /** What the work tree has changed in a file that this revision has too. */
  public List<Hunk> hunks(String file) {
    Blob blob = blobs.get(file);
    if (blob == null || isUnchanged(file) || !blob.checkout().isInPlace()) {
      return List.of();
    }
    Checkout checkout = blob.checkout();
    String path = file.substring(checkout.prefix().length());
    return Hunk.parse(
        Decoding.text(checkout.git().ask(diff(checkout, "-p", "-U0", path)).output()));
  }
}
