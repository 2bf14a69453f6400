package org.kbuildlint.rules.checks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.graph.BuildGraph.Folder;
import org.kbuildlint.kbuild.graph.Link;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.TreePaths;

/** An object that one configuration links into two modules, or into a module and the kernel. */
final class SharedPart implements Check {
  static final String KEY = "shared-part";

  /** An object's path, within a whole tree or the build of one external module. */
  private record Name(String build, String path) {}

  @Override
  public List<Finding> findings(Analysis analysis) {
    Map<Name, List<Link>> byObject = new LinkedHashMap<>();
    for (Folder folder : analysis.graph().folders()) {
      String build = analysis.project().dialect().buildOf(folder.start());
      folder
          .links()
          .forEach(
              link ->
                  byObject
                      .computeIfAbsent(new Name(build, link.path()), absent -> new ArrayList<>(1))
                      .add(link));
    }
    List<Finding> findings = new ArrayList<>();
    for (List<Link> links : byObject.values()) {
      if (links.stream().map(Link::ownersPath).distinct().count() > 1) {
        links.sort(Comparator.comparing(Link::place).thenComparing(link -> !link.isModule()));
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

  private static String targetOf(Link link) {
    return link.isModule() ? TreePaths.replaceEnd(link.ownersPath(), ".o", ".ko") : "the kernel";
  }

  private static Optional<Finding> clash(Analysis analysis, Link earlier, Link later) {
    if (earlier.ownersPath().equals(later.ownersPath())
        || !earlier.isModule() && !later.isModule()
        || !Stream.of(earlier, later).allMatch(link -> analysis.isSettled(link.place().path()))) {
      return Optional.empty();
    }
    String object = later.part().text();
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
                        .formatted(
                            object, targetOf(earlier), targetOf(later), example.inBrackets()),
                    List.of(
                        new Note(
                            earlier.place(), object + " goes into " + targetOf(earlier) + " here")),
                    List.of(),
                    earlier.ownersPath() + " and " + later.ownersPath() + " share parts"));
  }
}
