package org.kbuildlint.kbuild.project;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.syntax.Script;
import org.kbuildlint.make.value.StemPattern;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Globs;

/**
 * What a tree's own Kbuild scripts do, where generations of them differ. What a {@link ScriptProbe}
 * does not show goes by the {@link Release}. A module has the generation of its kernel.
 */
public final class Conventions {
  private static final Pattern IN_FOLDER = Pattern.compile("\\$\\((?:obj|src)\\)/([^$]+)");

  private static final Pattern FAR_SOURCE =
      Pattern.compile("(?m)^\\$\\(obj\\)/[\\w.-]++: \\$\\(srctree\\)/\\S*\\.[cS]\\b");
  private static final Pattern READING =
      Pattern.compile("(?:\\$\\((?:origin )?|ifn?def )([A-Z][A-Z0-9_]*+)(?![$-])");
  private static final Pattern SETTING =
      Pattern.compile("(?m)^\\s*+(?:export |override )?(\\w++)\\s*+[:+]?=");
  private static final Pattern LIST = Pattern.compile("\\$\\(([a-z][a-z-]*-y)\\)");

  /** What any generation can do, for trees and modules that come without the scripts. */
  private static final List<String> STANDARD_RULES =
      List.of(
          "%.o %.c",
          "%.o %.rs",
          "%.o %.S",
          "%.s %.c",
          "%.s %.S",
          "%.lds %.lds.S",
          "% %_shipped",
          "%.asn1.c %.asn1",
          "%-asn1.c %.asn1",
          "%.lex.c %.l",
          "%.tab.c %.y",
          "%.dtb.S %.dtb",
          "%.dtb %.dts",
          "%.dtbo.S %.dtbo",
          "%.dtbo %.dtso");

  /** The pattern rules that hold in every folder. */
  public final List<PatternRule> rules = new ArrayList<>();

  /** The files that Kbuild reads before each folder's Makefile. */
  public final List<String> prelude;

  /** The scripts whose rules, in every folder, compile a source from elsewhere in the tree. */
  public final List<String> scriptsWithSources;

  /**
   * The lists that the scripts read, such as a boot loader's {@code pbl-y}, besides flags and
   * blobs.
   */
  public final Set<String> lists = new TreeSet<>();

  /** The variables that the top Makefile leaves to people, such as {@code CROSS_COMPILE}. */
  public final Set<String> usersVariables;

  /** Whether {@code obj-y} is compiled even in a folder that nothing links, as up to Linux 5.4. */
  public final boolean compilesUnlinked;

  /** Whether an object is a composite even while all its parts are off, as from Linux 4.17. */
  public final boolean countsPartsThatAreOff;

  /** Whether flags name an object by its path from the Makefile, as from Linux 5.4. */
  public final boolean flagsTakePaths;

  /** Whether two modules of one name stop the build, as from Linux 5.8; external ones, from 6.0. */
  public final boolean refusesDuplicateModules;

  Conventions(Project project) {
    Workspace workspace = project.workspace;
    usersVariables = project.dialect.hasRules() ? usersVariablesOf(project) : Set.of();
    String build = workspace.tree.textOrEmpty(project.dialect.buildScript());
    String library = workspace.tree.textOrEmpty("scripts/Makefile.lib");
    Dialect owner = project.kernel.orElse(project.dialect);
    ScriptProbe probe =
        new ScriptProbe(new Workspace(owner, Optional.empty()), owner.buildScript());
    Release release = owner.isClosed() ? Release.of(owner.tree()) : Release.NEWEST;
    compilesUnlinked =
        probe
            .compilesUnlinked()
            .orElseGet(() -> !release.isAtLeast(5, 5) || neverAsksToLink(owner));
    countsPartsThatAreOff = probe.countsPartsThatAreOff().orElse(release.isAtLeast(4, 17));
    // A module may be meant for any kernel, so either spelling of its flags may be the right one.
    flagsTakePaths = owner.isClosed() && probe.flagsTakePaths().orElse(release.isAtLeast(5, 4));
    refusesDuplicateModules =
        checksModuleNames(owner, release)
            && (project.dialect.isClosed() || release.isAtLeast(6, 0));
    ScriptIncludes includes = ScriptIncludes.of(workspace);
    prelude = includes.before();
    scriptsWithSources =
        includes.after().stream()
            .filter(path -> FAR_SOURCE.matcher(workspace.tree.textOrEmpty(path)).find())
            .toList();
    LIST.matcher(build + library)
        .results()
        .map(match -> match.group(1))
        .filter(name -> !name.matches(".*(flags|dtb).*"))
        .forEach(lists::add);
    Set<String> pairs = new LinkedHashSet<>(STANDARD_RULES);
    pairs.addAll(project.dialect.patternRules());
    for (String path : Globs.expand(workspace.tree, "scripts/Makefile.*")) {
      Script.parse(path, workspace.tree.textOrEmpty(path))
          .ruleTexts()
          .forEach(rule -> pairs.addAll(asPatterns(rule)));
    }
    for (String pair : pairs) {
      List<Word> sides =
          Word.split(pair).stream().map(side -> new Word(side, Condition.TRUE, null)).toList();
      rules.add(
          new PatternRule(
              StemPattern.of(sides.get(0).text()),
              Condition.TRUE,
              sides.subList(1, sides.size()),
              null));
    }
  }

  /** The newest behaviour would leave such a tree with nothing to build. */
  private static boolean neverAsksToLink(Dialect owner) {
    return owner.hasRules()
        && Stream.of("Makefile", owner.buildScript())
            .noneMatch(script -> owner.tree().textOrEmpty(script).contains("need-builtin"));
  }

  /** The check came as a warning. A tree that has Kbuild's scripts, but not this one, has none. */
  private static boolean checksModuleNames(Dialect owner, Release release) {
    String check = owner.tree().textOrEmpty("scripts/modules-check.sh");
    return check.isEmpty()
        ? !owner.hasRules() && release.isAtLeast(5, 8)
        : !check.contains("warning:");
  }

  private static Set<String> usersVariablesOf(Project project) {
    String top = project.workspace.tree.textOrEmpty("Makefile");
    Set<String> names =
        READING
            .matcher(top)
            .results()
            .map(match -> match.group(1))
            .collect(Collectors.toCollection(TreeSet::new));
    SETTING.matcher(top).results().forEach(match -> names.remove(match.group(1)));
    Environment given = project.environment();
    names.removeIf(
        name ->
            !project.dialect.prefix().isEmpty() && name.startsWith(project.dialect.prefix())
                || given.find(name) != null);
    return names;
  }

  /** A rule about files of the current folder, as a target and its prerequisites for any folder. */
  private static List<String> asPatterns(Script.RuleText rule) {
    List<String> prerequisites =
        Word.split(rule.prerequisites()).stream()
            .map(IN_FOLDER::matcher)
            .takeWhile(Matcher::matches)
            .map(match -> match.group(1))
            .toList();
    List<String> patterns = new ArrayList<>();
    for (String target : prerequisites.isEmpty() ? List.<String>of() : Word.split(rule.targets())) {
      Matcher made = IN_FOLDER.matcher(target);
      String start = made.matches() && made.group(1).contains("%") ? "" : "%/";
      if (made.matches()
          && (start + made.group(1)).startsWith("%")
          && (start + prerequisites.get(0)).startsWith("%")) {
        Stream<String> others =
            prerequisites.stream()
                .skip(1)
                .filter(name -> name.endsWith(".o") && !name.contains("%"))
                .map(name -> PatternRule.BESIDE + name);
        patterns.add(
            Stream.concat(Stream.of(start + made.group(1), start + prerequisites.get(0)), others)
                .collect(Collectors.joining(" ")));
      }
    }
    return patterns;
  }
}
