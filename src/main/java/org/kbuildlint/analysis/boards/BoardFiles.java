package org.kbuildlint.analysis.boards;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.files.BoardStrings;
import org.kbuildlint.analysis.files.FileUses;
import org.kbuildlint.analysis.includes.ResolvedIncludes.Use;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kconfig.board.Resolution;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.Setting;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.Include;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * The files that a plain {@code make} of one board reads: what it compiles, and what that includes.
 * People filter security fixes by them, so a file is left out only on proof.
 */
final class BoardFiles {
  private final IncludeSteps steps;
  private final Analysis analysis;
  private final Predicate<Condition> mayMeet;
  private final Platforms platforms;
  private final Map<String, Location> includedAt = new HashMap<>();
  private final Map<String, Set<Note>> obstacles = new HashMap<>();
  private final Reach forTarget;
  private final Reach forHost;

  /** The files that may be read, and those of them that surely are. */
  private record Reach(Set<String> possible, Set<String> certain) {
    Certainty of(String file) {
      return certain.contains(file)
          ? Certainty.YES
          : possible.contains(file) ? Certainty.MAYBE : Certainty.NO;
    }
  }

  BoardFiles(IncludeSteps steps, Board board) {
    this.steps = steps;
    analysis = steps.analysis;
    Resolution resolution = board.resolve().honoured();
    Predicate<Condition> holds =
        resolution.mayHold(analysis.project().outsideSymbolsOn(resolution::valueOf));
    Feasibility feasibility = analysis.feasibility();
    mayMeet = condition -> holds.test(board.variant().restrict(feasibility.byDefault(condition)));
    List<Node> compiled =
        analysis.graph().nodes().stream()
            .filter(node -> node.source() != null && mayMeet.test(node.reach()))
            .toList();
    List<String> strings = new ArrayList<>();
    List<String> named = new ArrayList<>();
    for (BoardStrings known :
        analysis.uses().wider().map(FileUses.Wider::strings).stream().toList()) {
      for (String symbol :
          Stream.concat(known.symbols().stream(), stringsSetBy(board)).distinct().toList()) {
        resolution.valueOf(symbol).ifPresent(strings::add);
        resolution
            .valueOf(symbol)
            .ifPresent(value -> known.filesNamedBy(symbol, value).forEach(named::add));
      }
    }
    List<String> sources = sourcesOf(compiled.stream());
    platforms =
        new Platforms(
            board.variant().architecture(),
            sources,
            strings,
            analysis.uses().inclusions().foldersPickedFor(sources, mayMeet));
    List<String> unfollowed =
        steps.starts.entrySet().stream()
            .filter(start -> mayMeet.test(start.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    steps.namedFiles.forEach(
        (name, headers) ->
            named.addAll(
                platforms.narrow(
                    name,
                    headers.entrySet().stream()
                        .filter(header -> mayMeet.test(header.getValue()))
                        .map(Map.Entry::getKey)
                        .toList())));
    steps.doubted.forEach(
        (file, when) -> {
          if (!platforms.isForeign(file) && mayMeet.test(when)) {
            named.add(file);
          }
        });
    forTarget =
        reachOf(
            compiled.stream().filter(node -> node.role() != Role.HOST_PROGRAM).toList(),
            Stream.concat(named.stream(), unfollowed.stream()).toList(),
            false);
    forHost =
        reachOf(
            compiled.stream().filter(node -> node.role() == Role.HOST_PROGRAM).toList(),
            List.of(),
            true);
  }

  private static Stream<String> stringsSetBy(Board board) {
    KconfigModel model = board.variant().model();
    return board.defconfig().settings().stream()
        .map(Setting::symbol)
        .filter(name -> model.declares(name) && model.get(name).type() == Type.STRING);
  }

  private static List<String> sourcesOf(Stream<Node> nodes) {
    return nodes.flatMap(node -> Stream.ofNullable(node.source())).sorted().toList();
  }

  /** Host programs are compiled without the configuration's macros, and with other search paths. */
  private Reach reachOf(List<Node> compiled, List<String> others, boolean isHost) {
    Set<String> starts = new TreeSet<>(sourcesOf(compiled.stream()));
    starts.addAll(others);
    List<String> sure =
        sourcesOf(
            compiled.stream()
                .filter(
                    node -> node.role() != Role.PREREQUISITE && !mayMeet.test(node.reach().not())));
    Set<String> possible = follow(starts, (line, use) -> mayInclude(line, use, isHost));
    starts.forEach(includedAt::remove);
    Set<String> certain = follow(sure, (line, use) -> surelyIncludes(line, use, isHost));
    return new Reach(possible, certain);
  }

  private Set<String> follow(
      Collection<String> starts, BiFunction<Location, Use, List<String>> step) {
    return Graphs.reachable(
        starts,
        file ->
            steps.from(file).stream()
                .flatMap(
                    use ->
                        step.apply(Location.ofLine(file, use.directive().line()), use).stream()));
  }

  private List<String> mayInclude(Location line, Use use, boolean isHost) {
    List<String> files = meaningsOf(line, use);
    Optional<Note> obstacle =
        isHost || !FileKind.isCode(line.path()) || files.isEmpty()
            ? Optional.empty()
            : steps.lines.obstacleTo(line, mayMeet);
    if (obstacle.isPresent()) {
      files.forEach(
          file ->
              obstacles.computeIfAbsent(file, absent -> new LinkedHashSet<>()).add(obstacle.get()));
      return List.of();
    }
    files.forEach(file -> includedAt.putIfAbsent(file, line));
    return files;
  }

  /**
   * Kbuild looks for the kernel's own header before the exported one. A Rust module may stand under
   * a {@code cfg}, assembly sees other parts of a header than C does, and macros may spell several
   * names.
   */
  private List<String> surelyIncludes(Location line, Use use, boolean isHost) {
    List<String> all = meaningsOf(line, use);
    List<String> files =
        all.size() > 1 ? all.stream().filter(file -> !file.contains("/uapi/")).toList() : all;
    boolean isSure =
        files.size() == 1
            && use.isFound()
            && Include.in(analysis.tree(), line.path()).contains(use.directive())
            && !line.path().endsWith(".rs")
            && !(line.path().endsWith(".S") && files.get(0).endsWith(".h"))
            && !(isHost && use.directive().form() == Include.Form.SEARCHED)
            && steps.lines.isSure(line, isHost ? condition -> !condition.isFalse() : mayMeet);
    return isSure ? files : List.of();
  }

  private List<String> meaningsOf(Location line, Use use) {
    return use.files().size() == 1 && use.directive().form() != Include.Form.SEARCHED
        ? use.files()
        : platforms.narrow(
            use.directive().operand(),
            use.files().stream().filter(file -> !file.equals(line.path())).toList());
  }

  Certainty of(String file, boolean withHost) {
    Certainty onTarget = forTarget.of(file);
    return withHost && forHost.of(file).compareTo(onTarget) > 0 ? forHost.of(file) : onTarget;
  }

  Usage usage() {
    Set<String> files = new HashSet<>(forTarget.possible);
    files.addAll(forHost.possible);
    return new Usage(files, includedAt, obstacles);
  }
}
