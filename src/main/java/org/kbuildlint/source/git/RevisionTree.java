package org.kbuildlint.source.git;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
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
import org.kbuildlint.source.git.CommitFiles.Checkout;

/**
 * A work tree as it was at a git commit. Files that have not changed since are read from the work
 * tree, which spares inflating them and shares what was made of them there.
 */
public final class RevisionTree extends SourceTree implements AutoCloseable {
  private final DiskTree workTree;
  private final Checkout top;

  /** Whether it has the files that a sparse checkout leaves out of the work tree. */
  private final boolean isWhole;

  private final CommitFiles committed;

  private volatile @Nullable RevisionTree above;

  /** Where the tree lay in its repository, if it has been moved since. */
  private final Optional<String> formerPlace;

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
    committed = new CommitFiles(workTree, commit, path -> isOmitted(workTree, isWhole, path));
    committed.add(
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
    if (other.committed.failure().isPresent()) {
      return;
    }
    inheritDigests(other, path -> committed.isSameIn(other.committed, path));
    committed.inherit(other.committed);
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
    return isOmitted(workTree, isWhole, path);
  }

  private static boolean isOmitted(DiskTree workTree, boolean isWhole, String path) {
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

  @Override
  protected SortedMap<String, Kind> list(String folder) {
    return committed.list(folder);
  }

  @Override
  protected byte[] read(String file) throws IOException {
    return committed.isUnchanged(file) ? workTree.bytes(file) : committed.inflate(file);
  }

  @Override
  protected String linkTarget(String link) throws IOException {
    boolean unchanged =
        !committed.isTouched(link)
            && workTree.entries(TreePaths.folderOf(link)).get(TreePaths.nameOf(link)) == Kind.LINK;
    return unchanged
        ? workTree.linkTarget(link)
        : workTree.fromRoot(link, Decoding.text(committed.inflate(link)));
  }

  @Override
  protected SourceTree holderOf(String file) {
    return committed.isUnchanged(file) ? workTree : this;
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
    if (committed.failure().isPresent()) {
      throw committed.failure().get();
    }
  }

  /** Ends the git processes that reading has started. */
  @Override
  public void close() {
    committed.close();
    if (above != null) {
      above.close();
    }
  }

  /** The files of this revision that the work tree has changed or deleted, sorted. */
  public List<String> changedFiles() {
    return committed.changed();
  }

  /** What the work tree has changed in a file that this revision has too. */
  public List<Hunk> hunks(String file) {
    return committed.hunks(file);
  }
}
