package org.kbuildlint.kbuild.project;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.StemPattern;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Globs;

/**
 * What a tree's own Kbuild scripts do, where generations of them differ. What a {@link
 * BuildScriptTrial} does not show goes by the {@link Release}. A module has the generation of its
 * kernel.
 */
public final class Conventions {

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
          "%.dtbo %.dtso",
          "%.dtbo %.dts");

  private static final Map<String, String> OLD_FLAG_VARIABLES =
      Map.of(
          "EXTRA_CFLAGS", "ccflags-y",
          "EXTRA_AFLAGS", "asflags-y",
          "EXTRA_CPPFLAGS", "cppflags-y",
          "EXTRA_LDFLAGS", "ldflags-y");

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

  /** Whether a rule links a composite that is built in, as up to Linux 4.16. */
  public final boolean linksBuiltInComposites;

  /**
   * The variables for flags that the scripts no longer read, as from Linux 6.15, each with the one
   * that took its place.
   */
  public final Map<String, String> retiredFlagVariables = new TreeMap<>();

  /** Whether flags name an object by its path from the Makefile, as from Linux 5.4. */
  public final boolean flagsTakePaths;

  /** Whether two modules of one name stop the build, as from Linux 5.8; external ones, from 6.0. */
  public final boolean refusesDuplicateModules;

  /** Whether the scripts have a rule that makes a blob from a source in some other folder. */
  public final boolean findsDeviceTreesElsewhere;

  Conventions(Project project) {
    Workspace workspace = project.workspace;
    usersVariables = project.dialect.hasRules() ? usersVariablesOf(project) : Set.of();

    Dialect owner = project.kernel.orElse(project.dialect);
    BuildScriptTrial probe =
        new BuildScriptTrial(new Workspace(owner, Optional.empty()), owner.buildScript());
    Release release = owner.isClosed() ? Release.of(owner.tree()) : Release.NEWEST;
    compilesUnlinked =
        probe
            .compilesUnlinked()
            .orElseGet(() -> !release.isAtLeast(5, 5) || neverAsksToLink(owner));
    countsPartsThatAreOff = probe.countsPartsThatAreOff().orElse(release.isAtLeast(4, 17));
    linksBuiltInComposites = probe.linksBuiltInComposites();
    OLD_FLAG_VARIABLES.forEach(
        (old, successor) -> {
          if (owner.isClosed() && scriptsRead(owner, successor) && !scriptsRead(owner, old)) {
            retiredFlagVariables.put(old, successor);
          }
        });
    // A module may be meant for any kernel, so either spelling of its flags may be the right one.
    flagsTakePaths = owner.isClosed() && probe.flagsTakePaths().orElse(release.isAtLeast(5, 4));
    refusesDuplicateModules =
        checksModuleNames(owner, release)
            && (project.dialect.isClosed() || release.isAtLeast(6, 0));
    ScriptIncludes includes = ScriptIncludes.of(workspace);
    prelude = includes.before();
    scriptsWithSources =
        includes.after().stream()
            .filter(path -> compilesFarSource(ParsedMakefile.at(workspace.tree, path)))
            .toList();
    Stream.of(project.dialect.buildScript(), "scripts/Makefile.lib")
        .flatMap(path -> ParsedMakefile.at(workspace.tree, path).textsWith("-y"))
        .flatMap(MakeText::variables)
        .filter(
            name ->
                name.endsWith("-y")
                    && StringUtils.isAllLowerCase(name.replace("-", ""))
                    && !name.contains("flags")
                    && !name.contains("dtb"))
        .forEach(lists::add);
    List<KbuildText> scripts =
        Globs.expand(workspace.tree, "scripts/Makefile.*").stream()
            .map(path -> KbuildText.at(workspace.tree, path))
            .toList();
    findsDeviceTreesElsewhere = scripts.stream().anyMatch(KbuildText::makesBlobsFromAfar);
    Set<String> pairs = new LinkedHashSet<>(STANDARD_RULES);
    pairs.addAll(project.dialect.patternRules());
    scripts.stream().flatMap(KbuildText::rulesForAnyFolder).forEach(pairs::add);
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

  private static boolean scriptsRead(Dialect owner, String variable) {
    return owner.scripts().anyMatch(script -> script.reads(variable));
  }

  /** Whether a rule makes a file of each folder from one source elsewhere in the tree. */
  private static boolean compilesFarSource(ParsedMakefile script) {
    return script
        .all(Statement.RuleHead.class)
        .anyMatch(
            rule ->
                rule.targets().variables().toList().equals(List.of("obj"))
                    && !rule.targets().text().contains("%")
                    && rule.prerequisites().words().stream()
                        .limit(1)
                        .anyMatch(
                            first ->
                                first.variables().anyMatch("srctree"::equals)
                                    && first
                                        .outlines(Map.of())
                                        .anyMatch(end -> FileKind.isSource("name" + end))));
  }

  /**
   * Whether the scripts know nothing of {@code need-builtin}. The newest behaviour would leave such
   * a tree with nothing to build.
   */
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
    ParsedMakefile top = ParsedMakefile.at(project.workspace.tree, "Makefile");
    Set<String> names =
        top.statements()
            .flatMap(Statement::variables)
            .filter(
                name ->
                    !name.isEmpty()
                        && Character.isUpperCase(name.charAt(0))
                        && name.equals(name.toUpperCase(Locale.ROOT))
                        && !name.contains("-"))
            .collect(Collectors.toCollection(TreeSet::new));
    top.assignments()
        .filter(assign -> assign.operator() != Statement.Operator.IF_UNDEFINED)
        .forEach(assign -> names.remove(assign.name().text()));
    Environment given = project.environment().or(project.symbolsFor(project.newRun("conventions")));
    names.removeIf(
        name ->
            !project.dialect.prefix().isEmpty() && name.startsWith(project.dialect.prefix())
                || given.find(name) != null);
    return names;
  }
}
