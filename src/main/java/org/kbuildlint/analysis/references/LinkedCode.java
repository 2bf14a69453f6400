package org.kbuildlint.analysis.references;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.Settings;
import org.kbuildlint.analysis.blocks.LineConditions;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.MountedTree;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;

/**
 * The code that meets in a link. That is a closed tree, or an out-of-tree module and its kernel.
 * The C of those two is read as one tree, in which the module is a folder.
 */
final class LinkedCode {
  private static final String MODULE = "<module>";

  /** It gives modpost the exports of other modules, which may stand in for the kernel's. */
  private static final String EXTRA_SYMBOLS = "KBUILD_EXTRA_SYMBOLS";

  /** The tree whose references are checked, and whose Kconfig decides what can be configured. */
  final Analysis checked;

  /** All the code. Its Makefiles are those of the kernel. */
  final Analysis all;

  final LinkedSources callers;
  final LinkedSources definers;
  final SectionCollection sectionCollection;
  final LineConditions lines;
  private final LineConditions linesOfChecked;
  private final Supplier<List<PrebuiltObjects>> prebuilt;
  private final boolean usesOtherModules;

  private LinkedCode(Analysis checked, Analysis all) {
    this.checked = checked;
    this.all = all;
    callers = new LinkedSources(checked);
    definers = isModule() ? new LinkedSources(all) : callers;
    sectionCollection = new SectionCollection(all);
    lines = new LineConditions(all);
    linesOfChecked = isModule() ? new LineConditions(checked) : lines;
    prebuilt = Lazy.of(() -> Stream.of(checked, all).distinct().map(PrebuiltObjects::new).toList());
    SourceTree tree = checked.tree();
    usesOtherModules =
        isModule()
            && tree.files().stream()
                .filter(path -> FileKind.of(path).runsCommands())
                .anyMatch(path -> tree.textOrEmpty(path).contains(EXTRA_SYMBOLS));
  }

  /** Nothing for a module whose kernel is not given. */
  static Optional<LinkedCode> of(Analysis given) {
    Analysis checked = given.whole().following(Set.of(FileKind.SOURCE));
    if (checked.project().dialect().isClosed()) {
      return Optional.of(new LinkedCode(checked, checked));
    }
    return checked
        .project()
        .kernelTree()
        .map(kernel -> new MountedTree(kernel, MODULE, checked.tree()))
        .map(both -> Analysis.of(both, Optional.empty(), Settings.NONE, checked.progress()))
        .map(all -> new LinkedCode(checked, all.following(Set.of(FileKind.SOURCE))));
  }

  boolean isModule() {
    return checked != all;
  }

  static boolean isInModule(String path) {
    return path.startsWith(MODULE + "/");
  }

  /** Where a file of the checked tree lies among all the code. */
  String pathOf(String file) {
    return isModule() ? MODULE + "/" + file : file;
  }

  /** A place among all the code, as the user knows it. */
  Location shown(Location place) {
    String path =
        isInModule(place.path())
            ? place.path().substring(MODULE.length() + 1)
            : (isModule() ? Project.KERNEL_LABEL : "") + place.path();
    return new Location(path, place.line(), place.column(), place.length());
  }

  /** Whether a source may see another value of a symbol than the configuration gives it. */
  boolean mayOverrule(String symbol, String source) {
    return isInModule(source)
        ? linesOfChecked.mayOverrule(symbol, shown(Location.ofFile(source)).path())
        : lines.mayOverrule(symbol, source);
  }

  /** Whether the link may get the name from something other than the code that we read. */
  boolean mayGetElsewhere(String name) {
    return usesOtherModules
        || isNamedByBuild(name)
        || prebuilt.get().stream().anyMatch(objects -> objects.mayDefine(name));
  }

  /** An option such as {@code -D} or {@code --defsym} may rename a symbol, or define it. */
  private boolean isNamedByBuild(String name) {
    return Stream.of(checked, all)
        .distinct()
        .flatMap(analysis -> analysis.graph().scripts().values().stream())
        .flatMap(makefile -> makefile.textsWith(name))
        .flatMap(text -> PathWord.in(text.text()).stream())
        .anyMatch(word -> word.text().equals(name) || word.text().equals("-D" + name));
  }
}
