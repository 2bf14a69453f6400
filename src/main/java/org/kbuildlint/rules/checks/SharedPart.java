package org.kbuildlint.rules.checks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.graph.BuildGraph.Folder;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.TreePaths;

/** An object that one configuration links into two modules, or into a module and the kernel. */
final class SharedPart implements Check {
  static final String KEY = "shared-part";

  /** An object's path, within a whole tree or the build of one external module. */
  private record Name(String build, String path) {}

  /** A word of {@code obj-y} or {@code obj-m} with one of its parts, or with itself. */
  private record Link(Folder folder, Word owner, boolean isModule, Word part) {
    String ownersPath() {
      return TreePaths.join(folder.path(), owner.text());
    }

    String target() {
      return isModule ? TreePaths.replaceEnd(ownersPath(), ".o", ".ko") : "the kernel";
    }

    /** The line that puts the part in its list. A variable may have brought it there. */
    Location place() {
      Span line = part.written().site().span();
      return line.find(part.text()).orElse(line.location());
    }

    Condition whenMade() {
      return folder.whenBuilt(owner, isModule).and(part.condition());
    }
  }

  @Override
  public List<Finding> findings(Analysis analysis) {
    Map<Name, List<Link>> byObject = new LinkedHashMap<>();
    for (Folder folder : analysis.graph().folders()) {
      String build = analysis.project().dialect().buildOf(folder.start());
      linksIn(folder)
          .filter(link -> link.part.trail() != null && link.part.text().endsWith(".o"))
          .filter(link -> !Unknowns.isIn(link.part.text() + link.owner.text()))
          .forEach(
              link ->
                  byObject
                      .computeIfAbsent(
                          new Name(build, TreePaths.join(folder.path(), link.part.text())),
                          absent -> new ArrayList<>(1))
                      .add(link));
    }
    List<Finding> findings = new ArrayList<>();
    for (List<Link> links : byObject.values()) {
      if (links.stream().map(Link::ownersPath).distinct().count() > 1) {
        links.sort(Comparator.comparing(Link::place).thenComparing(link -> !link.isModule));
        for (int i = 1; i < links.size(); i++) {
          Link later = links.get(i);
          links.subList(0, i).stream()
              .flatMap(earlier -> clash(analysis, earlier, later).stream())
              .findFirst()
              .ifPresent(findings::add);
        }
      }
    }
    return findings;
  }

  private static Stream<Link> linksIn(Folder folder) {
    Set<String> composites =
        folder.composites().stream().map(one -> one.object().text()).collect(Collectors.toSet());
    Stream<Link> whole =
        Stream.concat(
            folder.modules().stream().map(word -> new Link(folder, word, true, word)),
            folder.builtIn().stream().map(word -> new Link(folder, word, false, word)));
    return Stream.concat(
        whole.filter(link -> !composites.contains(link.owner.text())),
        folder.composites().stream()
            .flatMap(
                one ->
                    one.parts().stream()
                        .map(part -> new Link(folder, one.object(), one.isModule(), part))));
  }

  private static Optional<Finding> clash(Analysis analysis, Link earlier, Link later) {
    if (earlier.ownersPath().equals(later.ownersPath())
        || !earlier.isModule && !later.isModule
        || !Stream.of(earlier, later).allMatch(link -> analysis.isSettled(link.place().path()))) {
      return Optional.empty();
    }
    String object = later.part.text();
    return analysis
        .feasibility()
        .exampleOfClash(earlier.whenMade().and(later.whenMade()))
        .map(
            example ->
                new Finding(
                    KEY,
                    later.place(),
                    object,
                    "%s is compiled once, but linked into both %s and %s%s"
                        .formatted(object, earlier.target(), later.target(), example.inBrackets()),
                    List.of(
                        new Note(
                            earlier.place(), object + " goes into " + earlier.target() + " here")),
                    List.of(),
                    earlier.ownersPath() + " and " + later.ownersPath() + " share parts"));
  }
}
