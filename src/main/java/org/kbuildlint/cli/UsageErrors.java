package org.kbuildlint.cli;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Suggestion;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Says in one line what is wrong with the arguments, and what may have been meant. */
final class UsageErrors {
  private UsageErrors() {}

  static String describe(ParameterException error) {
    CommandSpec command = error.getCommandLine().getCommandSpec();
    String help = "; see " + command.qualifiedName() + " --help";
    if (error instanceof UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String word = unmatched.getUnmatched().get(0);
      if (word.startsWith("-")) {
        String option = word.replaceFirst("=.*", "");
        String meant = Suggestion.among(option, command.optionsMap().keySet());
        return "there is no option '" + option + "'" + (meant.isEmpty() ? help : meant);
      }
      if (!command.subcommands().isEmpty()) {
        return noCommand(word, command);
      }
    }
    if (error.getArgSpec() instanceof OptionSpec option
        && option.type().isEnum()
        && error.getValue() != null) {
      List<String> values =
          Stream.of(option.type().getEnumConstants())
              .map(value -> value.toString().toLowerCase(Locale.ROOT))
              .toList();
      return noSuch(option.longestName().substring(2), error.getValue(), values);
    }
    return error.getMessage() + help;
  }

  static String noCommand(String word, CommandSpec root) {
    return noSuch("command", word, List.copyOf(root.subcommands().keySet()));
  }

  static String noSuch(String kind, String word, List<String> choices) {
    return "there is no %s '%s'; the choices are %s%s"
        .formatted(kind, word, String.join(", ", choices), Suggestion.among(word, choices));
  }
}
