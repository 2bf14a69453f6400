package org.kbuildlint.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.analysis.blocks.LineConfigurator;
import org.kbuildlint.analysis.blocks.LineConfigurator.Lines;
import org.kbuildlint.analysis.blocks.LineConfigurator.Part;
import org.kbuildlint.analysis.blocks.LineConfigurator.Plan;
import org.kbuildlint.analysis.conditions.Explanation;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Printable;

/**
 * What {@code config} does for lines. One architecture is analysed first, and the others only to
 * prove that a line is never compiled.
 */
final class LineRequests {
  private static final Pattern PLACE = Pattern.compile("(.+?):(\\d{1,9})(?::\\d++)?:?");

  private final TreeCommand command;
  private final Optional<String> architecture;
  private final Analysis analysis;
  private Optional<Analysis> allArchitectures;

  LineRequests(TreeCommand command, Optional<String> architecture) {
    this.command = command;
    this.architecture = architecture;
    analysis = command.analyseBuild(architecture);
    allArchitectures = architecture.isEmpty() ? Optional.of(analysis) : Optional.empty();
  }

  /** The line that an argument names as a compiler would, if it names one. */
  static Optional<Location> lineIn(String argument, TreeCommand command) {
    Matcher place = PLACE.matcher(argument);
    if (!place.matches() || command.tree.isFile(argument)) {
      return Optional.empty();
    }
    if (Integer.parseInt(place.group(2)) == 0) {
      throw new UsageException(argument + " is no line: the first one is 1");
    }
    return Optional.of(
        Location.ofLine(command.inTree(place.group(1)), Integer.parseInt(place.group(2))));
  }

  Analysis analysis() {
    return analysis;
  }

  private Analysis allArchitectures() {
    allArchitectures =
        allArchitectures.or(() -> Optional.of(command.analyseBuild(Optional.empty())));
    return allArchitectures.orElseThrow();
  }

  /** Prints one configuration for all the places. Returns whether there is one. */
  boolean configure(List<Location> places, DotConfig from) {
    LineConfigurator configurator = new LineConfigurator(analysis, architecture, from);
    Plan plan = configurator.plan(places);
    boolean isFound = plan.left().isEmpty() && plan.parts().size() == 1;
    if (isFound) {
      print(plan.parts().get(0));
    } else if (plan.left().isEmpty()) {
      List<Lines> all = plan.parts().stream().flatMap(part -> part.lines().stream()).toList();
      WhyCommand.print(command.err(), configurator.conflict(all), analysis.architectures());
    }
    finish(plan);
    return isFound;
  }

  /** Returns whether the configurations that it has given compile all the lines. */
  boolean cover(List<Location> lines, DotConfig from, Optional<ConfigFolder> folder) {
    Plan plan = new LineConfigurator(analysis, architecture, from).plan(lines);
    List<Part> parts = plan.parts();
    folder.ifPresent(ConfigFolder::clear);
    for (int i = 0; i < parts.size(); i++) {
      if (folder.isPresent()) {
        write(parts.get(i), i + 1, folder.get());
      } else if (i == 0) {
        print(parts.get(i));
      } else {
        say(
            "another configuration is needed for "
                + namesOf(parts.get(i))
                + "; give --out DIR to get it");
      }
    }
    if (lines.isEmpty()) {
      say("the patch adds no line to a .c, .h or .S file");
    }
    finish(plan);
    return plan.left().isEmpty() && (folder.isPresent() || parts.size() < 2);
  }

  private static String namesOf(Part part) {
    return part.lines().stream().map(Lines::name).collect(Collectors.joining(" "));
  }

  private void print(Part part) {
    part.configuration().text().ifPresent(command.out()::print);
    part.configuration().changes().forEach(this::say);
  }

  private void write(Part part, int number, ConfigFolder folder) {
    Path file = folder.write(number, part.configuration().text().orElseThrow());
    command.out().println(Printable.of(file.toString()));
    say(file + " compiles " + namesOf(part));
    part.configuration().changes().forEach(change -> say("  " + change));
  }

  private void finish(Plan plan) {
    for (Lines lines : plan.left()) {
      Explanation why = LineConfigurator.whyNot(allArchitectures(), architecture, lines);
      WhyCommand.print(command.err(), why, allArchitectures().architectures());
    }
    command.warn(analysis.problems());
  }

  private void say(String text) {
    command.err().println(Printable.of(text));
  }
}
