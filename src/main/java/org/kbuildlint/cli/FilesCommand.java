package org.kbuildlint.cli;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileArchitectures;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.source.Printable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "files",
    description = "Gives the class of every C and assembly file; as text, the totals.",
    footer = "%nExample:%n  kbuildlint files --format csv > files.csv")
final class FilesCommand extends TreeCommand {
  enum Format {
    TEXT,
    JSON,
    CSV
  }

  @Option(names = "--format", paramLabel = "FORMAT", description = "text (default), json or csv.")
  private Format format = Format.TEXT;

  @Override
  int run() {
    Analysis analysis = analyseTree();
    SortedMap<String, FileClass> classes = analysis.classes();
    Map<String, List<String>> architectures =
        format == Format.TEXT ? Map.of() : new FileArchitectures(analysis).byFile();
    if (format == Format.JSON) {
      Json.print(
          out(),
          Json.object(
              "files",
              classes.keySet().stream()
                  .map(
                      path ->
                          Json.object(
                              "path",
                              path,
                              "class",
                              classes.get(path).key(),
                              "architectures",
                              architectures.get(path),
                              "reason",
                              analysis.reasonFor(path).orElse(null)))
                  .toList()));
    } else if (format == Format.CSV) {
      out().println("path,class,architectures");
      classes.forEach(
          (path, fileClass) ->
              out()
                  .println(
                      cell(path)
                          + ","
                          + fileClass.key()
                          + ","
                          + cell(String.join(" ", architectures.get(path)))));
    } else {
      for (FileClass fileClass : FileClass.values()) {
        out()
            .printf(
                "%-13s %7d%n", fileClass.key(), Collections.frequency(classes.values(), fileClass));
      }
      out().printf("%-13s %7d%n", "total", classes.size());
    }
    warn(analysis.problems());
    return 0;
  }

  /**
   * A spreadsheet would run a cell that starts like a formula; {@code ./} leaves a path the same.
   */
  private static String cell(String text) {
    String safe = Printable.of(text).replaceFirst("^[=+@ -]", "./$0");
    return safe.contains(",") || safe.contains("\"")
        ? '"' + safe.replace("\"", "\"\"") + '"'
        : safe;
  }
}
