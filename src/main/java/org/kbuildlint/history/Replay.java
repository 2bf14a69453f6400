package org.kbuildlint.history;

import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.NotKbuildTreeException;
import org.kbuildlint.analysis.SubtreeView;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.kbuild.dialect.Dialects;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.rules.baseline.Scope;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.GitException;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.TreePaths;
import org.kbuildlint.source.git.RevisionTree;

/**
 * Analyses a tree at one commit after another, from git alone. Each commit takes over what was made
 * of the files that it shares with the one before, and no more than that is kept.
 */
public final class Replay {
  private final DiskTree workTree;
  private final Scope scope;
  private @Nullable RevisionTree last;

  /** Where in the repository the closed tree lies that is known to build the folder. */
  private Optional<String> enclosing;

  /** A commit cannot be analysed. The message says why. */
  public static final class Failure extends Exception {
    private static final long serialVersionUID = 1;

    Failure(String reason, Throwable cause) {
      super(reason, cause);
    }

    public String reason() {
      return String.valueOf(getMessage());
    }
  }

  /** The tree at a commit, with the settings under which it is judged. */
  public record Version(RevisionTree tree, Scope scope) {}

  /**
   * The tree is the scope's.
   *
   * @param today where the work tree lies in the closed tree that builds it
   */
  public Replay(DiskTree workTree, Scope scope, SubtreeView today) {
    this.workTree = workTree;
    this.scope = scope;
    enclosing = placeAround(workTree.wayFromTop().orElse(""), today);
  }

  private static Optional<String> placeAround(String folder, SubtreeView subtree) {
    return Optional.of(TreePaths.join(folder, subtree.shown(""))).filter(top -> !subtree.isWhole());
  }

  /**
   * A folder that a closed tree builds is judged with that tree at the other commits too. By
   * itself, it would pass for a module or for no tree at all wherever the build does not enter it.
   */
  AnalysedFolder analyse(Version version) {
    String place = version.tree.placeAtCommit();
    Optional<RevisionTree> top =
        enclosing
            .flatMap(version.tree::enclosingAt)
            .filter(tree -> Dialects.closed(tree).isPresent());
    if (top.isPresent()) {
      return new AnalysedFolder(
          version.scope.of(top.get(), version.scope.settings()).analyse(Progress.SILENT),
          new SubtreeView(TreePaths.relativeTo(top.get().placeAtCommit(), place)));
    }
    Analysis analysis = version.scope.analyse(Progress.SILENT);
    placeAround(place, analysis.subtree()).ifPresent(found -> enclosing = Optional.of(found));
    return AnalysedFolder.of(analysis);
  }

  /** The answer to a question about a commit. It must not need the tree afterwards. */
  public <T> T at(String commit, Function<Version, T> question) throws Failure {
    if (last != null) {
      // Java would otherwise fill its whole heap with analyses that are over.
      System.gc();
    }
    try (RevisionTree tree = RevisionTree.at(workTree, commit)) {
      if (last != null) {
        tree.inherit(last);
      }
      last = tree;
      String settings = tree.textNearby(scope.settings().fileFromTree()).orElse("");
      try {
        return question.apply(new Version(tree, scope.ofVersion(tree, settings)));
      } finally {
        tree.requireComplete();
      }
    } catch (NotKbuildTreeException none) {
      throw new Failure("it holds no Kbuild tree", none);
    } catch (UsageException | GitException | LimitException refusal) {
      throw new Failure(
          scope.settings().redactionOfSettings().apply(String.valueOf(refusal.getMessage())),
          refusal);
    } catch (CancellationException cancelled) {
      throw cancelled;
    } catch (RuntimeException bug) {
      throw new Failure("internal error, please report it: " + bug.getClass().getName(), bug);
    }
  }
}
