package org.kbuildlint.history;

import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.NotKbuildTreeException;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.rules.baseline.Scope;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.GitException;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.git.RevisionTree;

/**
 * Analyses a tree at one commit after another, from git alone. Each commit takes over what was made
 * of the files that it shares with the one before, and no more than that is kept.
 */
public final class Replay {
  private final DiskTree workTree;
  private final Scope scope;
  private @Nullable RevisionTree last;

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
  public record Version(RevisionTree tree, Scope scope) {
    public Analysis analyse() {
      return scope.analyse(Progress.SILENT);
    }
  }

  /** The tree is the scope's. */
  public Replay(DiskTree workTree, Scope scope) {
    this.workTree = workTree;
    this.scope = scope;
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
