package org.kbuildlint.analysis.blocks;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.preprocessor.IncludeGraph;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.source.ArchPaths;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Where a macro may get its value from, other than from Kconfig. */
final class Definitions {
  private static final int FILTER_BITS = 1 << 22;

  /**
   * The files that are compiled together with one.
   *
   * @param unseen the build files that bring one of them in by a way that no {@code #include} shows
   */
  private record Company(Set<String> files, Set<String> unseen) {}

  private final Analysis analysis;
  private final IncludeGraph includes;
  private final BuildMacros build;

  private final Set<Integer> mentioned = new HashSet<>();
  private final Map<Integer, Set<String>> changers = new HashMap<>();
  private final Map<String, Company> companies = new HashMap<>();
  private final Set<String> underUnknownFlags;

  /** It can answer for the wanted macros only. */
  Definitions(
      Analysis analysis, Map<String, Outline> outlines, BuildMacros build, Stream<String> wanted) {
    this.analysis = analysis;
    this.includes = analysis.includes();
    this.build = build;

    BitSet filter = new BitSet(FILTER_BITS);
    wanted.forEach(macro -> filter.set(macro.hashCode() & FILTER_BITS - 1));
    outlines.forEach((path, outline) -> add(path, outline, filter));
    for (SourceTree kernel : analysis.project().kernelTree().stream().toList()) {
      List<String> headers = kernel.files().stream().filter(ArchPaths::isSharedHeader).toList();
      Outline.ofAll(kernel, headers)
          .values()
          .forEach(outline -> within(filter, outline.changed()).forEach(mentioned::add));
    }
    underUnknownFlags =
        Graphs.reachable(
            filesBelow(build.withUnknownFlags()),
            file -> outlines.containsKey(file) ? includes.includedBy(file) : Stream.empty());
  }

  /** Those that lie in one of the folders, and those that are built from there. */
  private Set<String> filesBelow(Set<BuildGraph.Folder> folders) {
    Set<String> files = new HashSet<>();
    List<Node> starts = new ArrayList<>();
    for (BuildGraph.Folder folder : folders) {
      files.addAll(analysis.tree().filesWithin(folder.path()));
      starts.addAll(List.of(folder.read(), folder.entered(), folder.linked()));
    }
    Node.reachedFrom(starts).forEach(node -> Stream.ofNullable(node.source()).forEach(files::add));
    return files;
  }

  /** Whether the file may be compiled with flags that can define any macro, or take it away. */
  boolean hasUnknownFlags(String file) {
    return underUnknownFlags.contains(file);
  }

  private static IntStream within(BitSet filter, int[] hashes) {
    return IntStream.of(hashes).filter(hash -> filter.get(hash & FILTER_BITS - 1));
  }

  private void add(String path, Outline outline, BitSet filter) {
    within(filter, outline.offered()).forEach(mentioned::add);
    within(filter, outline.changed())
        .forEach(
            hash -> {
              mentioned.add(hash);
              changers.computeIfAbsent(hash, absent -> new HashSet<>(2)).add(path);
            });
  }

  /** That no Kconfig file sources the one which declares a symbol is another rule's finding. */
  private boolean isUnreadSymbol(String macro) {
    String prefix = analysis.project().dialect().prefix();
    return macro.startsWith(prefix)
        && analysis.project().unreadDefinitionOf(macro.substring(prefix.length())).isPresent();
  }

  /** Whether anything defines the macro, or offers it as a switch. */
  boolean mayGive(String macro) {
    return mentioned.contains(macro.hashCode()) || build.mayGive(macro) || isUnreadSymbol(macro);
  }

  /** Whether a symbol's macro may have another value in a file than the configuration gives it. */
  boolean mayOverride(String macro, String file) {
    return reach(build.overriding(macro), file) || mayChange(macro, file);
  }

  /** The same, by a directive. */
  boolean mayChange(String macro, String file) {
    return changers.getOrDefault(macro.hashCode(), Set.of()).stream()
        .anyMatch(changer -> changer.equals(file) || counts(changer) && meet(changer, file));
  }

  /** In a tree that has been built, Kconfig's own header is among the files. */
  private boolean counts(String changer) {
    return !analysis.isInOutsideFolder(changer)
        && !(analysis.project().dialect().isClosed()
            && changer.matches("include/(\\w+/)?(autoconf|uClibc_config)\\.h"));
  }

  private boolean meet(String changer, String file) {
    if (!FileKind.isSource(file) || !companyOf(file).unseen.isEmpty()) {
      return true;
    }
    Company ofChanger = companyOf(changer);
    return reach(ofChanger.unseen, file)
        || companyOf(file).files.stream().anyMatch(ofChanger.files::contains);
  }

  /**
   * Whether the options of one of these build files, or of these sources, may apply where a file is
   * compiled.
   */
  private boolean reach(Set<String> scopes, String file) {
    Set<String> makefiles =
        scopes.stream()
            .filter(
                scope -> !FileKind.isSource(scope) || analysis.graph().scripts().containsKey(scope))
            .collect(Collectors.toSet());
    if (scopes.isEmpty()) {
      return false;
    }
    return !FileKind.isSource(file)
        || !analysis.graph().scripts().keySet().containsAll(makefiles)
        || !companyOf(file).unseen.isEmpty()
        || !Collections.disjoint(scopes, companyOf(file).files)
        || analysis.graph().foldersLeadingTo(companyOf(file).files).stream()
            .flatMap(BuildGraph.Folder::makefiles)
            .anyMatch(makefiles::contains)
        || makefiles.stream().anyMatch(path -> TreePaths.isWithin(file, TreePaths.folderOf(path)));
  }

  private Company companyOf(String file) {
    return companies.computeIfAbsent(file, this::gather);
  }

  private Company gather(String file) {
    Company company = new Company(new HashSet<>(), new HashSet<>());
    Iterator<String> files = Graphs.lazilyReachable(file, this::includersOf).iterator();
    while (!company.unseen.contains(BuildMacros.ANYWHERE) && files.hasNext()) {
      String next = files.next();
      company.files.add(next);
      company.unseen.addAll(bringingIn(next));
    }
    return company;
  }

  private Stream<String> includersOf(String file) {
    return (FileKind.isSource(file)
            ? analysis.includersOf(file).stream()
            : includes.includersOf(file))
        .filter(includer -> !analysis.isInOutsideFolder(includer));
  }

  /** A header that nothing names may be included anywhere, by a name that is computed. */
  private Set<String> bringingIn(String file) {
    Set<String> makefiles = new HashSet<>(build.forcing(file));
    if (analysis.classes().get(file) == FileClass.INCLUDED) {
      analysis.groundsFor(file).ifPresent(grounds -> makefiles.add(grounds.location().path()));
    }
    boolean isUnnamed = !FileKind.isSource(file) && includes.edgesTo(file).isEmpty();
    return isUnnamed && makefiles.isEmpty() ? Set.of(BuildMacros.ANYWHERE) : makefiles;
  }
}
