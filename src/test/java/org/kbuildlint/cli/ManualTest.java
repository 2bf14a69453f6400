package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.source.Commands;

/** Holds the README and the pages under {@code docs/} to what they show. */
class ManualTest {
  private static final String END_OF_STEP = "<end of step>\n";
  private static final String RECOGNIZED = "kbuildlint: recognized ";
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");

  /** A command, with the lines that continue it, and what the page shows below it. */
  private record Step(List<String> command, List<String> output) {}

  @TempDir Path checkout;

  private static List<Step> stepsOf(Path page) throws IOException {
    List<Step> steps = new ArrayList<>();
    for (String block :
        StringUtils.substringsBetween(Files.readString(page), "```console\n", "```")) {
      for (String line : block.lines().toList()) {
        if (line.startsWith("$ ")) {
          steps.add(new Step(new ArrayList<>(), new ArrayList<>()));
        }
        Step step = steps.get(steps.size() - 1);
        if (line.startsWith("$ ") || line.startsWith("> ")) {
          step.command.add(line.substring(2));
        } else {
          step.output.add(line);
        }
      }
    }
    return steps;
  }

  /** The commands of a page run in one shell, in a checkout whose launcher starts these classes. */
  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/guide.md", "docs/architecture.md"})
  void eachCommandPrintsWhatThePageShows(String page) throws IOException {
    List<Step> steps = stepsOf(Path.of(page));
    FileUtils.copyDirectory(Run.SAMPLE.toFile(), checkout.resolve(Run.SAMPLE).toFile());
    Files.writeString(
        checkout.resolve("launcher"),
        "#!/bin/sh\nexec '" + String.join("' '", Run.PROGRAM) + "' \"$@\"\n");
    Files.writeString(
        checkout.resolve("steps"),
        steps.stream()
            .map(step -> String.join("\n", step.command) + "\necho '" + END_OF_STEP.strip() + "'\n")
            .collect(Collectors.joining()));

    String[] outputs =
        Commands.script(checkout, "mkdir bin target; install launcher bin/kbuildlint; bash steps")
            .split(END_OF_STEP, -1);

    assertThat(outputs).hasSize(steps.size() + 1);
    for (int i = 0; i < steps.size(); i++) {
      String shown =
          steps.get(i).output.stream().map(line -> line + "\n").collect(Collectors.joining());
      String printed =
          outputs[i]
              .lines()
              .filter(line -> shown.contains(RECOGNIZED) || !line.startsWith(RECOGNIZED))
              .map(line -> line + "\n")
              .collect(Collectors.joining());
      assertThat(printed).as(steps.get(i).command.get(0)).matches(withAnyDateOrCommit(shown));
    }
  }

  private static String withAnyDateOrCommit(String shown) {
    return Stream.of(shown.split("\\.\\.\\.", -1))
        .map(Pattern::quote)
        .collect(Collectors.joining("[0-9a-f-]+"));
  }

  static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("docs"))) {
      return Stream.concat(
              Stream.of(Path.of("README.md")),
              files.filter(file -> file.toString().endsWith(".md")))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void eachLinkLeadsToAFileAndAHeading(Path page) throws IOException {
    for (MatchResult link : LINK.matcher(Files.readString(page)).results().toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(
                Files.readAllLines(target).stream()
                    .filter(line -> line.startsWith("#"))
                    .map(ManualTest::anchorOf))
            .as(link.group())
            .contains(link.group(2));
      }
    }
  }

  private static String anchorOf(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").strip().replace(' ', '-');
  }
}
