package org.kbuildlint.analysis.includes;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.source.TreePaths;

/**
 * The search paths and macros that the Makefiles on the way to some sources may give the compiler.
 */
final class CompilerOptions {
  /**
   * What the Makefiles on the way to some sources say.
   *
   * @param searched globs for the folders on the search path
   * @param firm those of them that some option gives which is not {@linkplain
   *     CompilerOption#isStray stray}
   * @param entered the folders of those Makefiles, which Kbuild searches too in some builds
   * @param forced globs for the files that {@code -include} names
   * @param macros for each name, what would follow it in a {@code #define}
   */
  record Given(
      Set<String> searched,
      Set<String> firm,
      Set<String> entered,
      Set<String> forced,
      Map<String, List<String>> macros) {}

  private final Dialect dialect;
  private final BuildGraph graph;
  private final Map<String, List<CompilerOption>> byMakefile = new HashMap<>();

  CompilerOptions(Dialect dialect, BuildGraph graph) {
    this.dialect = dialect;
    this.graph = graph;
  }

  Given forAny(Collection<String> sources) {
    return forAny(sources, folder -> true);
  }

  /** The same from the Makefiles of some folders only. */
  Given forAny(Collection<String> sources, Predicate<BuildGraph.Folder> isHeeded) {
    Given given =
        new Given(
            new LinkedHashSet<>(),
            new HashSet<>(),
            new LinkedHashSet<>(),
            new LinkedHashSet<>(),
            new HashMap<>());
    for (BuildGraph.Folder folder :
        graph.foldersLeadingTo(sources).stream().filter(isHeeded).toList()) {
      given.entered.add(folder.path());
      // A module's wrapper passes options too, though Kbuild may not read it.
      Stream.concat(folder.makefiles(), Stream.of(TreePaths.join(folder.path(), "Makefile")))
          .distinct()
          .filter(path -> !dialect.isKbuildScript(path))
          .flatMap(path -> byMakefile.computeIfAbsent(path, this::optionsIn).stream())
          .forEach(option -> add(option, folder.path(), given));
    }
    // A script beside the sources may print options for a Makefile.
    for (String folder : sources.stream().map(TreePaths::folderOf).distinct().toList()) {
      dialect.tree().entries(folder).keySet().stream()
          .filter(name -> name.endsWith(".sh"))
          .flatMap(
              name ->
                  byMakefile
                      .computeIfAbsent(TreePaths.join(folder, name), this::optionsIn)
                      .stream())
          .filter(option -> option.kind() == CompilerOption.Kind.DEFINES)
          .forEach(option -> add(option, folder, given));
    }
    return given;
  }

  private static void add(CompilerOption option, String folder, Given given) {
    if (option.kind() == CompilerOption.Kind.SEARCHES) {
      String path = option.pathIn(folder);
      String glob = path.contains("*") && path.contains("..") ? "*" : TreePaths.normalize(path);
      given.searched.add(glob);
      if (!option.isStray()) {
        given.firm.add(glob);
      }
    } else if (option.kind() == CompilerOption.Kind.FORCES) {
      given.forced.add(option.pathIn(folder));
    } else if (option.kind() == CompilerOption.Kind.DEFINES
        && option.operand().startsWith(option.macro() + "=")) {
      String value =
          Unknowns.asGlob(option.operand())
              .substring(option.macro().length() + 1)
              .replace(CompilerOption.OWN_FOLDER, folder.isEmpty() ? "." : folder);
      // Next to a slash, a star would open or close a comment.
      given
          .macros
          .computeIfAbsent(option.macro(), absent -> new ArrayList<>())
          .add(" " + (value.startsWith("\"") ? value : value.replace("*", " * ")));
    }
  }

  private List<CompilerOption> optionsIn(String path) {
    return CompilerOption.in(dialect.tree(), path);
  }
}
