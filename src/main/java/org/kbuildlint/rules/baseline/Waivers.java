package org.kbuildlint.rules.baseline;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.Strings;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.analysis.change.Moves;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.rules.Glob;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.GitException;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.git.CommitLine;
import org.kbuildlint.source.git.RevisionTree;

/**
 * What people have said to silence the findings that exist only against a baseline. Those have no
 * lasting line for a comment, so it stands in a commit's message or on the command line.
 */
public final class Waivers {
  public static final Waivers NONE = new Waivers(List.of());

  public static final String TRAILER = "Kbuildlint-Ignore:";

  /**
   * @param by where it was said, in words
   * @param trees opens the tree of its commit; nothing if it holds for all that is lost now
   */
  private record Waiver(
      String rule, Glob glob, String by, Optional<Supplier<RevisionTree>> trees) {}

  private final List<Waiver> waivers;

  private Waivers(List<Waiver> waivers) {
    this.waivers = waivers;
  }

  /** Each is {@code RULE:GLOB}. Throws {@link UsageException} for one that is not. */
  public static Waivers ofOptions(List<String> options) {
    RuleCatalog catalog = RuleCatalog.load();
    List<Waiver> waivers = new ArrayList<>();
    for (String option : options) {
      String glob = StringUtils.substringAfter(option, ':');
      if (glob.isBlank()) {
        throw new UsageException(
            "--ignore takes RULE:GLOB, as in dropped-unit:drivers/old/**, and not '"
                + option
                + "'");
      }
      waivers.add(
          new Waiver(
              catalog.get(StringUtils.substringBefore(option, ':')).key(),
              Glob.of(glob),
              "--ignore",
              Optional.empty()));
    }
    return new Waivers(waivers);
  }

  /**
   * Those of the commits since the first of some revisions that git has, or else those of the last
   * commit.
   */
  public static Waivers ofCommits(DiskTree tree, List<String> revisions) {
    List<Waiver> waivers = new ArrayList<>();
    for (CommitLine line : CommitLine.startingWith(TRAILER, tree, revisions)) {
      // People also write it as they do the option, with a colon.
      List<String> words = Word.split(Strings.CS.replaceOnce(line.rest(), ":", " "));
      if (words.size() >= 2) {
        waivers.add(
            new Waiver(
                words.get(0),
                Glob.of(words.get(1)),
                "the message of commit %.12s".formatted(line.commit()),
                Optional.of(() -> RevisionTree.atMergeBase(tree, line.commit()))));
      }
    }
    return new Waivers(waivers);
  }

  public Waivers and(Waivers other) {
    return new Waivers(Stream.concat(waivers.stream(), other.waivers.stream()).toList());
  }

  /**
   * For each of the losses that is silenced, what does it. A commit speaks only for what had been
   * lost by then, which takes an analysis of it, unless the tree is still the same.
   *
   * @param root the way from the project to the tree, since a glob may start at either
   */
  Map<Loss, String> granted(
      Collection<Loss> losses, String root, Function<SourceTree, Set<Loss>> lossesIn) {
    Map<Loss, String> granted = new HashMap<>();
    Map<String, Predicate<Loss>> byCommit = new HashMap<>();
    for (Waiver waiver : waivers) {
      losses.stream()
          .filter(loss -> !granted.containsKey(loss) && loss.rule().equals(waiver.rule))
          .filter(loss -> waiver.glob.matches(loss.path(), root))
          .filter(
              loss ->
                  byCommit
                      .computeIfAbsent(waiver.by, absent -> lostBy(waiver, lossesIn))
                      .test(loss))
          .forEach(loss -> granted.put(loss, waiver.by));
    }
    return granted;
  }

  private static Predicate<Loss> lostBy(Waiver waiver, Function<SourceTree, Set<Loss>> lossesIn) {
    if (waiver.trees.isEmpty()) {
      return loss -> true;
    }
    try (RevisionTree tree = waiver.trees.get().get()) {
      if (tree.changedFiles().isEmpty() && tree.files().equals(tree.workTree().files())) {
        return loss -> true;
      }
      Set<Loss> lost = lossesIn.apply(tree);
      Moves moves = Moves.between(tree, tree.workTree());
      return loss ->
          lost.contains(new Loss(loss.rule(), moves.originOf(loss.path()), loss.board()));
    } catch (GitException | UsageException unreadable) {
      return loss -> false;
    }
  }
}
