package org.kbuildlint.cli;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileArchitectures;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.analysis.boards.BoardUnits;
import org.kbuildlint.cli.formats.Csv;
import org.kbuildlint.cli.formats.Json;
import org.kbuildlint.rules.Redaction;
import org.kbuildlint.source.Printable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "files",
    description = "Gives the class of every C and assembly file; as text, the totals.",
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
      description = "The architecture of a board whose path does not tell it.")
  private Optional<String> architecture = Optional.empty();

  @Mixin private BoardOption boards;

  @Override
  int run() {
    if (architecture.isPresent() && !boards.isGiven()) {
      throw new UsageException(
          "--arch needs --board here; for what an architecture compiles, see units --arch");
    }
    List<FileClass> wanted = wantedClasses();
    use(boards, architecture);
    Analysis analysis = analyseTree();
    Optional<BoardUnits> shipment = BoardUnits.of(analysis);
    Optional<Map<String, List<String>>> shipping =
        shipment.filter(given -> format != Format.TEXT).map(BoardUnits::byFile);
    SortedMap<String, FileClass> classes = new TreeMap<>(analysis.classes());
    classes.values().retainAll(wanted);
    Map<String, List<String>> architectures =
        format == Format.TEXT || format == Format.PATHS
            ? Map.of()
            : new FileArchitectures(analysis).byFile();
    if (format == Format.JSON) {
      Redaction redaction = settings.redactionOfResults();
      Json.print(
          out(),
          Json.object(
              "files",
              classes.keySet().stream()
                  .map(
                      path ->
                          Json.withBoards(
                              Json.object(
                                  "path",
                                  path,
                                  "class",
                                  analysis.classOf(path).key(),
                                  "architectures",
                                  architectures.get(path),
                                  "reason",
                                  analysis.reasonFor(path).map(redaction::apply).orElse(null)),
                              shipping.map(byFile -> byFile.get(path))))
                  .toList()));
    } else if (format == Format.CSV) {
      out().println("path,class,architectures" + (boards.isGiven() ? ",boards" : ""));
      classes.forEach(
          (path, fileClass) ->
              out()
                  .println(
                      Csv.row(
                          Stream.concat(
                              Stream.of(
                                  path, fileClass.key(), String.join(" ", architectures.get(path))),
                              shipping
                                  .filter(any -> boards.isGiven())
                                  .map(byFile -> String.join(" ", byFile.get(path)))
                                  .stream()))));
    } else if (format == Format.PATHS) {
      classes.keySet().stream()
          .filter(
              path ->
                  !boards.isGiven()
                      || !shipping.orElseThrow().getOrDefault(path, List.of()).isEmpty())
          .forEach(path -> out().println(Printable.of(path)));
    } else {
      printTotals(wanted, classes, shipment);
    }
    warn(analysis.problems());
    return 0;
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
