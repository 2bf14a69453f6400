package org.kbuildlint.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.kbuildlint.make.value.Word;

/**
 * A small tree and what must be said of it, in one text. The head holds {@code #} comments and
 * expectations, which {@link CaseRun} lists. Each file follows a line {@code -- PATH --}; a line
 * {@code -- PATH -> TARGET --} makes a link.
 */
record Case(List<Expectation> expectations, List<String> sections) {
  /** One line of the head. */
  record Expectation(String kind, List<String> words) {}

  static Case parse(String text) {
    List<String> sections = Stream.of(("\n" + text).split("(?<=\n)(?=-- .+ --\n)")).toList();
    List<Expectation> expectations =
        sections
            .get(0)
            .lines()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .map(Word::split)
            .map(words -> new Expectation(words.get(0), words.subList(1, words.size())))
            .toList();
    return new Case(expectations, sections.subList(1, sections.size()));
  }

  /** A case may put files beside the root, so give that a parent of its own. */
  void writeTo(Path root) throws IOException {
    Files.createDirectories(root);
    for (String section : sections) {
      String[] titleAndText = section.substring("-- ".length()).split(" --\n", 2);
      String[] nameAndTarget = titleAndText[0].split(" -> ", 2);
      Path path = root.resolve(nameAndTarget[0]).normalize();
      Files.createDirectories(path.getParent());
      if (nameAndTarget.length == 2) {
        Files.createSymbolicLink(path, Path.of(nameAndTarget[1]));
      } else {
        Files.writeString(path, titleAndText[1]);
      }
    }
  }
}
