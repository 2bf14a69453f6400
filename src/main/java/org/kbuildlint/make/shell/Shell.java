package org.kbuildlint.make.shell;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.TreePaths;

/** Follows a command along every way that its tests can go. Nothing is run. */
public final class Shell {
  /** What the command prints, as {@code $(shell)} gives it, and when. */
  public record Output(String text, Condition condition) {}

  private static final int MAX_WAYS = 32;
  private static final int MAX_WORDS = 2_000;

  /** Make hands no line break to the shell. It drops one, or makes a blank of it. */
  private static final Pattern BREAK_BETWEEN_WORDS = Pattern.compile("[^\\s;]\\n++\\S");

  /** One way through the command, so far. */
  private record Way(
      Condition condition, String printed, String folder, boolean succeeded, boolean hasExited) {
    Way when(Condition also, boolean success) {
      return new Way(condition.and(also), printed, folder, success, hasExited);
    }

    Way printing(String text) {
      return new Way(condition, printed + text, folder, true, hasExited);
    }

    Way in(String other, boolean exited) {
      return new Way(condition, printed, other, succeeded, exited);
    }
  }

  private final ShellEnvironment machine;

  private Shell(ShellEnvironment machine) {
    this.machine = machine;
  }

  /** Outputs whose conditions exclude each other; nothing if some way prints what is not known. */
  public static Optional<List<Output>> outputsOf(String line, ShellEnvironment machine) {
    Map<String, Condition> outputs = new LinkedHashMap<>();
    try {
      Way start = new Way(Condition.TRUE, "", machine.folder(), true, false);
      for (Way way : new Shell(machine).follow(parse(line), start)) {
        String text = StringUtils.stripEnd(way.printed, "\n").replace('\n', ' ');
        outputs.merge(text, way.condition, Condition::or);
      }
    } catch (Unsupported e) {
      return Optional.empty();
    }
    return Optional.of(
        outputs.entrySet().stream().map(one -> new Output(one.getKey(), one.getValue())).toList());
  }

  /** The words that can bear on the output of a line for which {@link #outputsOf} has an answer. */
  public static String heededTextOf(String line) {

    return heededIn(parse(line))
        .flatMap(simple -> simple.words().stream())
        .collect(Collectors.joining(" "));
  }

  private static Command parse(String line) {
    Unsupported.unless(!line.isBlank() && !BREAK_BETWEEN_WORDS.matcher(line).find());
    Command command = ShellParser.parse(line.replace("\n", ""));
    Unsupported.unless(wordCountOf(command) <= MAX_WORDS);
    return command;
  }

  /** Throws {@link Unsupported} unless every part of the command can be evaluated. */
  private static int wordCountOf(Command command) {
    Unsupported.unless(!(command instanceof Command.Opaque || command instanceof Command.Loop));
    return command instanceof Command.Simple
        ? LiteralCommand.of(command).words().size()
        : command.parts().stream().mapToInt(Shell::wordCountOf).sum();
  }

  private static List<LiteralCommand> stagesOf(Command pipe) {
    return pipe.parts().stream().map(LiteralCommand::of).toList();
  }

  private static Stream<LiteralCommand> heededIn(Command command) {
    if (command instanceof Command.Simple) {
      return Stream.of(LiteralCommand.of(command)).filter(LiteralCommand::heedsArguments);
    }
    if (command instanceof Command.Pipe) {
      List<LiteralCommand> stages = stagesOf(command);
      return stages.get(stages.size() - 1).isMute() ? Stream.empty() : stages.stream();
    }
    return command.parts().stream().flatMap(Shell::heededIn);
  }

  private List<Way> follow(Command command, Way way) {
    if (way.hasExited) {
      return List.of(way);
    }
    if (command instanceof Command.Sequence sequence) {
      List<Way> ways = List.of(way);
      for (Command step : sequence.parts()) {
        ways = onEach(ways, one -> follow(step, one));
      }
      return ways;
    }
    if (command instanceof Command.Branch branch) {
      return onEach(
          follow(branch.test(), way),
          one -> follow(one.succeeded ? branch.then() : branch.otherwise(), one));
    }
    if (command instanceof Command.Not not) {
      return onEach(
          follow(not.inner(), way), one -> List.of(one.when(Condition.TRUE, !one.succeeded)));
    }
    if (command instanceof Command.Subshell subshell) {
      return onEach(follow(subshell.inner(), way), one -> List.of(one.in(way.folder, false)));
    }
    return command instanceof Command.Pipe
        ? pipe(stagesOf(command), way)
        : simple(LiteralCommand.of(command), way);
  }

  private static List<Way> onEach(List<Way> ways, Function<Way, List<Way>> next) {
    List<Way> all = ways.stream().flatMap(way -> next.apply(way).stream()).toList();
    Unsupported.unless(all.size() <= MAX_WAYS);
    return all;
  }

  private static List<Way> fork(Way way, Condition success) {
    return Stream.of(way.when(success, true), way.when(success.not(), false))
        .filter(one -> !one.condition.isFalse())
        .toList();
  }

  private List<Way> pipe(List<LiteralCommand> stages, Way way) {
    if (stages.get(stages.size() - 1).isMute()) {
      return fork(way, machine.guess());
    }
    Unsupported.unless(stages.stream().noneMatch(LiteralCommand::isSilent));
    Unsupported.unless(stages.get(0).patterns().isEmpty());
    String text = new Printers(machine, way.folder).outputOf(stages.get(0).words());
    for (LiteralCommand filter : stages.subList(1, stages.size())) {
      // A pattern that matches no file stays as it is, on which "tr [a-z] [A-Z]" relies.
      for (String pattern : filter.patterns()) {
        Unsupported.unless(
            !machine
                .has(TreePaths.join(way.folder, pattern), ShellEnvironment.FileTest.ANY)
                .isTrue());
      }
      text = Filters.apply(filter.words(), text, machine);
    }
    return List.of(way.printing(text));
  }

  private List<Way> simple(LiteralCommand command, Way way) {
    List<String> words = command.words();
    List<String> arguments = words.subList(1, words.size());
    Unsupported.unless(command.patterns().isEmpty() || !command.heedsArguments());
    return switch (words.get(0)) {
      case "true", ":" -> fork(way, Condition.TRUE);
      case "false" -> fork(way, Condition.FALSE);
      case "exit" -> exit(arguments, way);
      case "pushd", "popd", "exec", "eval", "set", "source", "." -> throw new Unsupported();
      case "test", "[" -> fork(way, new Tests(machine, way.folder).outcomeOf(words));
      case "cd" -> changeFolder(arguments, way);
      default ->
          command.isMute()
              ? fork(way, machine.guess())
              : List.of(way.printing(new Printers(machine, way.folder).outputOf(words)));
    };
  }

  private static List<Way> exit(List<String> arguments, Way way) {
    String status = String.join(" ", arguments);
    Unsupported.unless(status.matches("0?|[1-9]\\d?"));
    boolean succeeds = status.isEmpty() ? way.succeeded : status.equals("0");
    return List.of(way.when(Condition.TRUE, succeeds).in(way.folder, true));
  }

  private List<Way> changeFolder(List<String> arguments, Way way) {
    Unsupported.unless(
        arguments.isEmpty() || arguments.size() == 1 && !arguments.get(0).startsWith("-"));
    String folder = TreePaths.join(way.folder, arguments.isEmpty() ? "/<home>" : arguments.get(0));
    return fork(way, machine.canEnter(folder)).stream()
        .map(one -> one.succeeded ? one.in(folder, false) : one)
        .toList();
  }
}
