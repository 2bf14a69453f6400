package org.kbuildlint.kbuild.folder;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.project.PatternRule;
import org.kbuildlint.kbuild.project.SearchPaths;
import org.kbuildlint.kbuild.project.Workspace;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.Rule;
import org.kbuildlint.make.value.StemPattern;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.TreePaths;

/** The rules of one run of make, and which of them make would use for a target. */
final class RuleBook {
  /** Longer chains of pattern rules than any Kbuild has, such as .o from .S from .dtb from .dts. */
  private static final int MAX_CHAIN = 5;

  /**
   * A rule as it applies to one target.
   *
   * @param target with the condition under which it does
   * @param rule null for one of Kbuild's own
   */
  record RuleMatch(Word target, List<Word> prerequisites, String stem, @Nullable Rule rule) {
    /** Nothing for one of Kbuild's own rules. */
    List<Rule.Command> recipe() {
      return rule == null ? List.of() : rule.recipe();
    }

    Condition hasRecipe() {
      return rule == null ? target.condition() : target.condition().and(rule.hasRecipe());
    }
  }

  /** By normalized name, in the order of the Makefile. */
  final Map<String, List<RuleMatch>> explicit = new LinkedHashMap<>();

  final List<PatternRule> ownPatterns = new ArrayList<>();
  final Set<String> phony = new HashSet<>();

  /** Sources that the Makefile says it generates, though no rule need name them. */
  final Set<String> generated = new HashSet<>();

  final SearchPaths searchPaths;

  private final Make make;
  private final Workspace workspace;
  private final List<PatternRule> sharedPatterns;
  private final String folder;
  private final Map<String, List<RuleMatch>> implicit = new HashMap<>();

  /** Those of make's own that a source may have, and those that the Makefiles declare. */
  private final Set<String> suffixes =
      new HashSet<>(List.of(".o", ".c", ".cc", ".C", ".cpp", ".s", ".S", ".y", ".l", ".sh"));

  /** The rules whose targets look like suffixes. */
  private final List<RuleMatch> dotted = new ArrayList<>();

  RuleBook(Make make, Workspace workspace, List<PatternRule> sharedPatterns, String folder) {
    this.make = make;
    this.workspace = workspace;
    searchPaths = new SearchPaths(make, workspace.tree);
    this.sharedPatterns = sharedPatterns;
    this.folder = folder;
    for (Rule rule : make.rules()) {
      List<Word> targets = make.targetsOf(rule);
      if (!targets.isEmpty()) {
        add(rule, targets, make.patternOf(rule), make.prerequisitesOf(rule));
      }
    }
    dotted.forEach(this::addSuffixRule);
    make.words("PHONY").forEach(name -> phony.add(MakePaths.pathOf(name.text())));
  }

  private void add(Rule rule, List<Word> targets, List<Word> patterns, List<Word> prerequisites) {
    for (Word target : targets) {
      String name = MakePaths.relative(target.text());
      if (name.equals(".SUFFIXES")) {
        prerequisites.forEach(word -> suffixes.add(word.text()));
      } else if (name.startsWith(".")
          && StringUtils.countMatches(name, '.') <= 2
          && !name.endsWith(".")
          && StringUtils.containsNone(name, "/%-")) {
        dotted.add(new RuleMatch(target.withText(name), prerequisites, "", rule));
      }
      // Make keeps a suffix rule as a plain target too, so a hidden file may have such a name.
      if (name.equals(".PHONY")) {
        prerequisites.forEach(word -> phony.add(MakePaths.pathOf(word.text())));
      } else if (name.indexOf('%') >= 0) {
        ownPatterns.add(
            new PatternRule(
                StemPattern.of(name),
                target.condition().and(rule.hasRecipe()),
                prerequisites,
                rule));
      } else if (!(name.startsWith(".")
          && StringUtils.isAllUpperCase(name.substring(1).replace("_", "")))) {
        List<RuleMatch> uses =
            explicit.computeIfAbsent(TreePaths.normalize(name), absent -> new ArrayList<>(1));
        if (patterns.isEmpty()) {
          uses.add(
              new RuleMatch(
                  target,
                  rule.expandsTwice()
                      ? make.prerequisitesOf(rule, target.text(), "")
                      : prerequisites,
                  "",
                  rule));
        }
        for (Word pattern : patterns) {
          String stem = StemPattern.of(MakePaths.relative(pattern.text())).stemOf(name);
          if (stem != null) {
            uses.add(
                new RuleMatch(
                    target.when(pattern.condition()),
                    rule.expandsTwice()
                        ? make.prerequisitesOf(rule, target.text(), stem)
                        : PatternRule.withStem(prerequisites, "", stem),
                    stem,
                    rule));
          }
        }
      }
    }
  }

  /**
   * {@code .c.o:} is {@code %.o: %.c}, and {@code .c:} is {@code %: %.c}. Make ignores the
   * prerequisites of both. Known suffixes tell them from a rule for a hidden file.
   */
  private void addSuffixRule(RuleMatch use) {
    String name = use.target().text();
    int dot = name.indexOf('.', 1);
    String from = dot < 0 ? name : name.substring(0, dot);
    String to = name.substring(from.length());
    if (suffixes.contains(from) && (to.isEmpty() || suffixes.contains(to))
        || !to.isEmpty() && use.prerequisites().isEmpty()) {
      ownPatterns.add(
          new PatternRule(
              StemPattern.of("%" + to),
              use.hasRecipe(),
              List.of(use.target().withText("%" + from)),
              use.rule()));
    }
  }

  List<RuleMatch> explicitFor(String name) {
    return explicit.isEmpty()
        ? List.of()
        : explicit.getOrDefault(TreePaths.normalize(name), List.of());
  }

  /** The pattern rules that make the target where no explicit rule has a recipe for it. */
  List<RuleMatch> implicitFor(String name) {
    List<RuleMatch> uses = implicit.get(name);
    if (uses == null) {
      uses = phony.contains(name) ? List.of() : search(name, new ArrayList<>());
      implicit.put(name, uses);
    }
    return uses;
  }

  /** Make prefers a rule whose prerequisites are at hand to one that needs a chain. */
  private List<RuleMatch> search(String name, List<PatternRule> chain) {
    Condition rest = Condition.TRUE;
    for (RuleMatch use : explicitFor(name)) {
      rest = rest.andNot(use.hasRecipe());
    }
    List<RuleMatch> uses = new ArrayList<>(1);
    List<PatternRule> candidates = rest.isFalse() ? List.of() : candidatesFor(name, chain);
    for (int pass = 0; pass < 2 && !rest.isFalse(); pass++) {
      for (int i = 0; i < candidates.size() && !rest.isFalse(); i++) {
        PatternRule candidate = candidates.get(i);
        List<Word> prerequisites =
            candidate.rule() != null && candidate.expandsTwice()
                ? make.prerequisitesOf(candidate.rule(), name, candidate.stemOf(name))
                : candidate.prerequisitesOf(name);
        boolean mayChain = pass == 1 && mayChain(candidate, name, chain);
        chain.add(candidate);
        Condition applies =
            rest.and(candidate.condition())
                .and(available(candidate, name, prerequisites, mayChain ? chain : null));
        chain.remove(chain.size() - 1);
        if (!applies.isFalse()) {
          uses.add(
              new RuleMatch(
                  new Word(name, applies, null),
                  prerequisites,
                  candidate.stemOf(name),
                  candidate.rule()));
        }
        rest = rest.andNot(applies);
      }
    }
    return uses;
  }

  /** A rule that matches anything only starts a chain, and not for a name that tells its type. */
  private static boolean mayChain(PatternRule rule, String name, List<PatternRule> chain) {
    return rule.target().with("").isEmpty()
        ? rule.rule() != null && chain.isEmpty() && !TreePaths.nameOf(name).contains(".")
        : chain.size() < MAX_CHAIN;
  }

  /** The shortest stem wins; among equals, the folder's own rule, which make reads first. */
  private List<PatternRule> candidatesFor(String name, List<PatternRule> chain) {
    List<PatternRule> candidates = new ArrayList<>();
    for (List<PatternRule> rules : List.of(ownPatterns, sharedPatterns)) {
      for (PatternRule rule : rules) {
        if (name.endsWith(rule.target().afterStem())
            && rule.matches(name)
            && (chain.isEmpty() || chain.stream().noneMatch(used -> used == rule))) {
          candidates.add(rule);
        }
      }
    }
    int folderLength = folder.isEmpty() ? 0 : folder.length() + 1;
    candidates.sort(
        Comparator.comparingInt(
            rule ->
                -rule.target().prefix().length()
                    - rule.target().afterStem().length()
                    - (rule.rule() == null ? folderLength : 0)));
    return candidates;
  }

  /** Prerequisites without a stem are tools and headers, which other runs of make provide. */
  private Condition available(
      PatternRule rule,
      String target,
      List<Word> prerequisites,
      @Nullable List<PatternRule> chain) {
    Condition all = Condition.TRUE;
    for (int i = 0; i < prerequisites.size() && !all.isFalse(); i++) {
      Word word = prerequisites.get(i);
      if (rule.expandsTwice()
          ? FileKind.isSource(word.text()) || word.text().contains(rule.stemOf(target))
          : rule.prerequisites().get(i).text().indexOf('%') >= 0) {
        all =
            all.andNot(word.condition().andNot(obtainable(MakePaths.relative(word.text()), chain)));
      }
    }
    return all;
  }

  /**
   * When a file exists or can be made; through pattern rules only if there is a chain to extend.
   */
  private Condition obtainable(String name, @Nullable List<PatternRule> chain) {
    if (workspace.exists(name)
        || Unknowns.isIn(name) && FileKind.isSource(name)
        || name.startsWith(MakePaths.KERNEL) && FileKind.isSource(name)
        || generated.contains(name)) {
      return Condition.TRUE;
    }
    Condition any =
        FileKind.isSource(name) || FileKind.isDeviceTree(name)
            ? Word.whenAny(searchPaths.find(name).stream())
            : Condition.FALSE;
    for (RuleMatch use : explicitFor(name)) {
      any = name.endsWith(".o") ? any.or(use.hasRecipe()) : any.or(use.target().condition());
    }
    for (RuleMatch use :
        chain == null || any.isTrue() ? List.<RuleMatch>of() : search(name, chain)) {
      any = any.or(use.target().condition());
    }
    return any;
  }

  Condition obtainable(String name) {
    return obtainable(name, new ArrayList<>());
  }
}
