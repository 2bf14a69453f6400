package org.kbuildlint.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Runs other programs for tests. */
public final class Commands {
  /** What a command printed, on both streams, and how it ended. */
  public record Outcome(int status, String output) {}

  private Commands() {}

  public static boolean exists(String program) {
    return attempt(Path.of("."), Map.of(), List.of("sh", "-c", "command -v " + program)).status
        == 0;
  }

  /** The output of a command that has to succeed. */
  public static String run(Path folder, String... command) {
    Outcome outcome = attempt(folder, Map.of(), List.of(command));
    assertThat(outcome.status).as("%s:%n%s", List.of(command), outcome.output).isZero();
    return outcome.output;
  }

  public static Outcome attempt(
      Path folder, Map<String, String> environment, List<String> command) {
    try {
      ProcessBuilder builder =
          new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
      builder.environment().putAll(environment);
      Process process = builder.start();
      process.getOutputStream().close();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      return new Outcome(process.onExit().join().exitValue(), output);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * The output of a script that has to succeed. Git has an author there, and {@code commit} commits
   * all.
   */
  public static String script(Path folder, String script) {
    String prelude =
        """
        export GIT_AUTHOR_NAME=test GIT_AUTHOR_EMAIL=test@example.invalid
        export GIT_COMMITTER_NAME=test GIT_COMMITTER_EMAIL=test@example.invalid
        export GIT_CONFIG_GLOBAL=/dev/null
        commit() { git add -A; git commit -qm change; }
        """;
    return run(folder, "sh", "-ec", prelude + script);
  }

  /** Commits all that is in the folder, making it a repository if it is none. */
  public static void commit(Path folder) {
    run(
        folder,
        "sh",
        "-c",
        "git init -q -b main . && git add -A && git -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -q --allow-empty -m change");
  }
}
