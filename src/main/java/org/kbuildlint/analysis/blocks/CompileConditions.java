package org.kbuildlint.analysis.blocks;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Restriction;
import org.kbuildlint.preprocessor.Include;
import org.kbuildlint.preprocessor.IncludeGraph;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.TreePaths;

/** When a file passes through the preprocessor, by itself or as a part of another. */
final class CompileConditions {
  private static final Set<String> HOSTED_HEADERS =
      Set.of("stdio.h", "stdlib.h", "unistd.h", "errno.h", "signal.h", "fcntl.h");
  private static final Set<String> TELLS_HOST = Set.of("__KERNEL__", "USE_HOSTCC");

  /**
   * How a file is compiled.
   *
   * @param configured when it may be compiled with the configuration's macros
   * @param alsoBare whether it may be compiled without them too, as a part of a program
   */
  record Compilation(Condition configured, boolean alsoBare) {
    static final Compilation NEVER = new Compilation(Condition.FALSE, false);
    static final Compilation ANY = new Compilation(Condition.TRUE, true);

    Compilation or(Compilation other) {
      return new Compilation(configured.or(other.configured), alsoBare || other.alsoBare);
    }
  }

  private final Analysis analysis;
  private final Project project;
  private final IncludeGraph includes;
  private final BuildMacros build;
  private final Predicate<String> isOutside;
  private final Map<String, Condition> architectures = new HashMap<>();
  private final Set<String> checked = new HashSet<>();
  private final Map<String, Compilation> known = new HashMap<>();
  private final Map<String, Set<String>> reachedFor = new HashMap<>();

  /** A module's own symbols may be given to make alone, so that C does not see them. */
  private final Restriction seenByC;

  CompileConditions(Analysis analysis, BuildMacros build) {
    this.analysis = analysis;
    this.project = analysis.project();
    this.includes = analysis.includes();
    this.build = build;
    this.isOutside = analysis::isInOutsideFolder;
    seenByC =
        new Restriction(
            atom ->
                atom instanceof SymbolAtom about && !isKernels(about.symbol())
                    ? Restriction.Fate.EITHER
                    : Restriction.Fate.KEPT);
  }

  private boolean isKernels(String symbol) {
    return project.variants().stream()
        .flatMap(variant -> variant.model().definitionsOf(symbol).stream())
        .anyMatch(place -> place.path().startsWith(Project.KERNEL_LABEL));
  }

  /** Whether the file is compiled with the configuration's macros, and is not meant for others. */
  boolean isChecked(String path) {
    if (!FileKind.isCode(path) || ("/" + path).contains("/uapi/")) {
      return false;
    }
    Predicate<String> isInUse = file -> checked.contains(file) || startsCompilation(file);
    // Most headers have a unit among their first includers, which spares listing them all.
    boolean isChecked =
        usersOf(path).anyMatch(isInUse)
            || Graphs.lazilyReachable(path, this::usersOf).anyMatch(isInUse);
    if (isChecked) {
      checked.add(path);
    }
    return isChecked;
  }

  private Stream<String> usersOf(String file) {
    if (FileKind.isSource(file)) {
      return isBuilt(file) ? analysis.includersOf(file).stream() : Stream.empty();
    }
    return isOutside.test(file) ? Stream.empty() : includes.includersOf(file);
  }

  private boolean isBuilt(String source) {
    return analysis.classes().getOrDefault(source, FileClass.OUTSIDE).isBuilt();
  }

  /** A header that nothing names may be included by a name that is computed. */
  private boolean startsCompilation(String file) {
    if (!FileKind.isSource(file)) {
      return !isOutside.test(file)
          && (includes.includersOf(file).findAny().isEmpty() || build.mayForce(file));
    }
    return isBuilt(file)
        && (analysis.graph().nodesOf(file).stream()
                .anyMatch(node -> node.role() != Role.HOST_PROGRAM && node.isListed())
            || analysis.groundsFor(file).isPresent());
  }

  Compilation of(String path) {
    Compilation all =
        Graphs.lazilyReachable(
                path,
                file ->
                    FileKind.isSource(file) && !known.containsKey(file)
                        ? analysis.includersOf(file).stream()
                        : Stream.empty())
            .map(
                file ->
                    known.containsKey(file)
                        ? known.get(file)
                        : FileKind.isSource(file) ? ofSource(file) : ofHeader(file))
            .reduce(Compilation.NEVER, Compilation::or);
    known.put(path, all);
    return project.dialect().isClosed()
        ? all
        : new Compilation(seenByC.apply(all.configured), all.alsoBare);
  }

  private Compilation ofSource(String source) {
    FileClass fileClass = analysis.classes().getOrDefault(source, FileClass.OUTSIDE);
    if (fileClass.isNeverBuilt() || fileClass == FileClass.TEMPLATE) {
      return Compilation.NEVER;
    }
    if (!fileClass.isBuilt() || analysis.groundsFor(source).isPresent()) {
      return Compilation.ANY;
    }
    Compilation presence =
        new Compilation(
            Condition.of(!analysis.isSettled(source) || build.mayForce(source)),
            isPortable(source));
    for (Node node : analysis.graph().nodesOf(source)) {
      presence =
          presence.or(
              new Compilation(
                  analysis.feasibility().generously(node.reach()),
                  node.role() == Role.HOST_PROGRAM || node.role() == Role.PREREQUISITE));
    }
    return presence;
  }

  /** Whether its text shows that it is written for programs too. */
  private boolean isPortable(String path) {
    Outline outline = Outline.of(analysis.tree(), path);
    return outline.probes().anyMatch(probe -> TELLS_HOST.contains(probe.name()))
        || outline.includes().stream()
            .anyMatch(
                one ->
                    one.form() == Include.Form.SEARCHED
                        && (HOSTED_HEADERS.contains(one.operand())
                            || one.operand().startsWith("sys/")));
  }

  private Compilation ofHeader(String header) {
    boolean isShared =
        !project.dialect().stages().isEmpty()
            || isPortable(header)
            || Graphs.lazilyReachable(header, this::includersByPath).anyMatch(this::isProgram);
    return new Compilation(placeOf(header), isShared);
  }

  private boolean isProgram(String file) {
    return FileKind.isSource(file)
        && (isOutside.test(file)
            || analysis.classes().get(file) == FileClass.OUTSIDE
            || analysis.graph().nodesOf(file).stream()
                .anyMatch(node -> node.role() == Role.HOST_PROGRAM));
  }

  /** The files that include one by its path, and do not leave it to the search path. */
  private Stream<String> includersByPath(String file) {
    return includes.edgesTo(file).stream()
        .filter(includes::givesPath)
        .map(IncludeGraph.Edge::includer);
  }

  /**
   * A header in an architecture's folder serves that one, unless a file elsewhere reaches for it.
   */
  private Condition placeOf(String header) {
    String folder =
        TreePaths.upFrom(header)
            .filter(above -> TreePaths.folderOf(above).equals("arch"))
            .findFirst()
            .orElse(header);
    boolean isShared =
        project.whenBuilding(folder).isEmpty()
            || build.isBorrowed(folder)
            || reachedFor.computeIfAbsent(folder, this::reachedForIn).contains(header);
    return isShared ? Condition.TRUE : architectures.computeIfAbsent(folder, this::whenUsing);
  }

  /**
   * The files of a folder that one elsewhere includes by their path, and those that they include.
   */
  private Set<String> reachedForIn(String folder) {
    Predicate<String> isElsewhere =
        file -> !TreePaths.isWithin(file, folder) && !isOutside.test(file);
    return Graphs.reachable(
        analysis.tree().filesWithin(folder).stream()
            .filter(
                file -> IncludeGraph.covers(file) && includersByPath(file).anyMatch(isElsewhere))
            .toList(),
        file -> includes.includedBy(file).filter(included -> TreePaths.isWithin(included, folder)));
  }

  /** One architecture may build parts of another, as User Mode Linux does. */
  private Condition whenUsing(String folder) {
    Feasibility feasibility = analysis.feasibility();
    Condition own = project.whenBuilding(folder).orElseThrow();
    Set<Condition> foreign =
        analysis.tree().filesWithin(folder).stream()
            .flatMap(file -> analysis.graph().nodesOf(file).stream())
            .map(node -> feasibility.generously(node.reach()).andNot(own))
            .collect(Collectors.toSet());
    return project.variants().stream()
        .filter(variant -> foreign.stream().anyMatch(when -> !variant.restrict(when).isFalse()))
        .flatMap(variant -> project.whenBuilding("arch/" + variant.architecture()).stream())
        .reduce(own, Condition::or);
  }
}
