package org.kbuildlint.kbuild;

import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Unknowns;
import org.kbuildlint.make.Value;
import org.kbuildlint.source.TreePaths;

/**
 * The few shell commands whose output follows from the tree, or from what every build machine is.
 * They are recognized by their text; none is run.
 */
final class KnownCommands {
  private static final Map<String, String> FIXED =
      Map.of("uname -s", "Linux", "pwd", Workspace.ROOT, "/bin/pwd", Workspace.ROOT);
  private static final Pattern LIBRARY =
      Pattern.compile(".*-print-(libgcc-file-name|file-name=lib\\w+\\.a)");
  private static final Pattern DIRNAME = Pattern.compile("dirname ++([^\\s`*]++)");
  private static final Pattern ECHO_IF_THERE =
      Pattern.compile("(?:test|\\[) -[aef] ([^\\s`*]++)(?: ])? && echo ([^\\s`*]+(?:/|\\.o))");
  private static final Pattern SILENT =
      Pattern.compile("(then |else )?(fi|else|exit|echo \"?\\w*\"?|(if |elif )?(\\[|test) [^`]*|)");
  private static final Pattern ECHO_OF_UNITS =
      Pattern.compile("(?:then |else )?echo \"?([\\w./ -]+(?:/|\\.o)) *\"?");

  private KnownCommands() {}

  static boolean knows(String command) {
    return FIXED.containsKey(command)
        || Stream.of(LIBRARY, DIRNAME, ECHO_IF_THERE)
            .anyMatch(pattern -> pattern.matcher(command).matches())
        || !echoedUnits(command).isEmpty();
  }

  /** What a test decides that the tree cannot, comes out {@code perhaps}. */
  static Optional<Value> outputOf(String command, Workspace workspace, Condition perhaps) {
    Matcher dirname = DIRNAME.matcher(command);
    if (dirname.matches() && !Unknowns.isIn(command)) {
      return Optional.of(
          Value.of(
              dirname.group(1).contains("/")
                  ? TreePaths.folderOf(dirname.group(1).replaceFirst("/+$", ""))
                  : "."));
    }
    Matcher test = ECHO_IF_THERE.matcher(command);
    if (test.matches()) {
      return Optional.of(
          Value.of(test.group(2)).when(workspace.exists(test.group(1)) ? Condition.TRUE : perhaps));
    }
    if (!echoedUnits(command).isEmpty()) {
      return Optional.of(Value.of(echoedUnits(command)).when(perhaps));
    }
    return Optional.ofNullable(
            LIBRARY.matcher(command).matches() ? "/<toolchain>/libgcc.a" : FIXED.get(command))
        .map(Value::of);
  }

  /** All that a command can print, if it does nothing but test and then name objects or folders. */
  private static String echoedUnits(String command) {
    StringJoiner units = new StringJoiner(" ");
    for (String part :
        command.matches("(if )?(\\[|test) .*") ? command.split(";|&&|\\|\\|") : new String[0]) {
      Matcher echo = ECHO_OF_UNITS.matcher(part.strip());
      if (echo.matches()) {
        units.add(echo.group(1));
      } else if (!SILENT.matcher(part.strip()).matches()) {
        return "";
      }
    }
    return units.toString();
  }
}
