package org.kbuildlint.cli;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.kbuildlint.source.Commands;

/** What the command line has answered. */
public record Run(int status, String out, String err) {
  public static final Path SAMPLE = Path.of("its/sample");

  /** The command that starts the program in a process of its own. */
  static final List<String> PROGRAM =
      List.of(
          Path.of(System.getProperty("java.home"), "bin", "java").toString(),
          "-XX:TieredStopAtLevel=1",
          "-cp",
          System.getProperty("java.class.path"),
          Main.class.getName());

  public static Run on(Path tree, String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] all =
        Stream.concat(Stream.of(arguments), Stream.of("-C", tree.toString()))
            .toArray(String[]::new);
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), all);
    return new Run(status, out.toString(), err.toString());
  }

  /** Starts a process, whose variables are the given ones and those that find Java and git. */
  public static Commands.Outcome asProcess(
      Path folder, Map<String, String> variables, String... arguments) {
    List<String> command = new ArrayList<>(List.of("env", "-i", "PATH=" + System.getenv("PATH")));
    variables.forEach((name, value) -> command.add(name + "=" + value));
    command.addAll(PROGRAM);
    command.addAll(List.of(arguments));
    return Commands.attempt(folder, Map.of(), command);
  }

  public JsonElement json() {
    return JsonParser.parseString(out);
  }
}
