package org.kbuildlint.cli;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileArchitectures;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.analysis.boards.BoardUnits;
import org.kbuildlint.analysis.boards.Boards;
import org.kbuildlint.analysis.boards.Certainty;
import org.kbuildlint.analysis.boards.FileBoards;
import org.kbuildlint.analysis.boards.Usage;
import org.kbuildlint.cli.formats.Csv;
import org.kbuildlint.cli.formats.Json;
import org.kbuildlint.rules.Redaction;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Printable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "files",
    description =
        "Sorts every source into a class, such as unit, dead or orphan. The text format shows only the totals.",
    footer =
        "%nExamples:%n  kbuildlint files --format csv%n  kbuildlint files --class orphan --format paths")
final class FilesCommand extends TreeCommand {
  enum Format {
    TEXT,
    JSON,
    CSV,
    PATHS
  }

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "text (default), json, csv or paths.")
  private Format format = Format.TEXT;

  @Option(
      names = "--class",
      paramLabel = "CLASS",
      split = ",",
      description = "Only the files of these classes, such as orphan or dead.")
  private List<String> classKeys = List.of();

  @Option(
      names = "--arch",
      paramLabel = "A",
      description = "The architecture of the board, if the path of its defconfig does not show it.")
  private Optional<String> architecture = Optional.empty();

  @Option(
      names = "--no-host",
      description = "Leave out host programs, and the files that only they include.")
  private boolean leavesOutHost;

  @Mixin private TypeOption types;
  @Mixin private BoardOption boards;

  @Override
  int run() {
    if (architecture.isPresent() && !boards.isGiven()) {
      throw new UsageException(
          "--arch needs --board here; for what an architecture compiles, see units --arch");
    }
    List<FileClass> wanted = wantedClasses();
    use(boards, architecture);
    Analysis.prepareToFollow(tree, types.kinds());
    Analysis analysis = analyseTree().following(types.kinds());
    SortedMap<String, FileClass> classes = new TreeMap<>(analysis.classes());
    classes.values().retainAll(wanted);
    if (leavesOutHost) {
      Set<String> ofHost = Usage.onlyOfHost(analysis);
      classes.keySet().removeIf(path -> ofHost.contains(analysis.subtree().inTree(path)));
    }
    Optional<FileBoards> users =
        Optional.of(Boards.of(analysis))
            .filter(named -> !named.isEmpty() && (boards.isGiven() || format == Format.JSON))
            .filter(named -> format != Format.TEXT)
            .map(named -> new FileBoards(analysis, named, !leavesOutHost));
    switch (format) {
      case JSON -> printJson(analysis, classes, users);
      case CSV -> printCsv(analysis, classes, users);
      case PATHS ->
          classes.keySet().stream()
              .filter(path -> users.isEmpty() || !users.get().of(path, Certainty.MAYBE).isEmpty())
              .forEach(path -> out().println(Printable.of(path)));
      case TEXT -> printTotals(wanted, classes, BoardUnits.of(analysis));
    }
    warn(analysis.problems());
    return 0;
  }

  private void printJson(
      Analysis analysis, Map<String, FileClass> classes, Optional<FileBoards> users) {
    Map<String, List<String>> architectures = new FileArchitectures(analysis).byFile();
    Redaction redaction = settings.redactionOfResults();
    List<Map<String, Object>> files = new ArrayList<>();
    classes.forEach(
        (path, fileClass) -> {
          Map<String, Object> file =
              Json.object(
                  "path", path,
                  "type", FileKind.of(path).key(),
                  "class", fileClass.key(),
                  "architectures", architectures.get(path),
                  "reason", analysis.reasonFor(path).map(redaction::apply).orElse(null));
          users.ifPresent(known -> file.put("boards", known.of(path, Certainty.MAYBE)));
          users.ifPresent(known -> file.put("certainBoards", known.of(path, Certainty.YES)));
          files.add(file);
        });
    Json.print(out(), Json.object("files", files));
  }

  private void printCsv(
      Analysis analysis, Map<String, FileClass> classes, Optional<FileBoards> users) {
    Map<String, List<String>> architectures = new FileArchitectures(analysis).byFile();
    out().println("path,class,architectures" + (users.isPresent() ? ",boards" : ""));
    classes.forEach(
        (path, fileClass) ->
            out()
                .println(
                    Csv.row(
                        Stream.concat(
                            Stream.of(
                                path, fileClass.key(), String.join(" ", architectures.get(path))),
                            users
                                .map(known -> String.join(" ", known.of(path, Certainty.MAYBE)))
                                .stream()))));
  }

  private void printTotals(
      List<FileClass> wanted, Map<String, FileClass> classes, Optional<BoardUnits> shipment) {
    for (FileClass fileClass : wanted) {
      out()
          .printf(
              "%-13s %7d%n", fileClass.key(), Collections.frequency(classes.values(), fileClass));
    }
    out().printf("%-13s %7d%n", "total", classes.size());
    shipment
        .filter(given -> boards.isGiven())
        .map(BoardUnits::unitsByBoard)
        .orElse(Map.of())
        .forEach(
            (board, units) ->
                out().println(Printable.of("board " + board + ": " + units.size() + " units")));
  }

  private List<FileClass> wantedClasses() {
    List<String> known = Stream.of(FileClass.values()).map(FileClass::key).toList();
    List<String> keys =
        classKeys.isEmpty() ? known : classKeys.stream().map(String::strip).toList();
    for (String key : keys) {
      if (!known.contains(key)) {
        throw new UsageException(UsageErrors.noSuch("class", key, known));
      }
    }
    return Stream.of(FileClass.values()).filter(one -> keys.contains(one.key())).toList();
  }
}
