package org.kbuildlint.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Asks the git program about one folder. Only commands that read are used, and every setting
 * through which a repository could make them start another program is switched off.
 */
public final class Git {
  private final Path folder;
  private final List<String> command = new ArrayList<>(List.of("git", "--no-pager"));

  /** What a command printed. */
  public record Answer(boolean succeeded, byte[] output, String complaint) {
    public String line() {
      return new String(output, StandardCharsets.UTF_8).strip();
    }

    /** The records of a command that was given {@code -z}. */
    public List<String> records() {
      List<String> records = new ArrayList<>();
      int start = 0;
      for (int end = 0; end < output.length; end++) {
        if (output[end] == 0) {
          records.add(Decoding.characters(output, start, end - start));
          start = end + 1;
        }
      }
      return records;
    }
  }

  public Git(Path folder) {
    this.folder = folder;
    unset("core.fsmonitor");
    // Git passes a file through its clean filter whenever the index leaves its state in doubt.
    for (String key : ask("config", "-z", "--name-only", "--get-regexp", "^filter\\.").records()) {
      unset(key);
    }
  }

  private void unset(String key) {
    if (key.indexOf('=') >= 0 || !StandardCharsets.US_ASCII.newEncoder().canEncode(key)) {
      throw new GitException("the git setting " + key + " cannot be switched off; remove it");
    }
    command.addAll(List.of("-c", key + "="));
  }

  /** The answer of a command that has to succeed. */
  public Answer require(String... arguments) {
    Answer answer = ask(arguments);
    if (!answer.succeeded()) {
      String advice =
          answer.complaint().contains("dubious ownership")
              ? "; if you trust it, run: git config --global --add safe.directory FOLDER"
              : "";
      throw new GitException("git cannot read " + folder + ": " + answer.complaint() + advice);
    }
    return answer;
  }

  public Answer ask(String... arguments) {
    Process process = start(arguments);
    Supplier<String> complaint = DeepStack.start("git-errors", () -> firstComplaint(process));
    try (InputStream output = process.getInputStream()) {
      byte[] bytes = output.readAllBytes();
      return new Answer(process.waitFor() == 0, bytes, complaint.get());
    } catch (IOException e) {
      throw new GitException("git stopped unexpectedly: " + e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new GitException("interrupted while waiting for git");
    } finally {
      process.destroy();
    }
  }

  public Process start(String... arguments) {
    ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(command));
    builder.command().addAll(List.of(arguments));
    Map<String, String> environment = builder.directory(folder.toFile()).environment();
    // A hook inherits these, relative to the top of a repository that may not be this one.
    environment.keySet().removeAll(List.of("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"));
    environment.remove("GIT_DIFF_OPTS");
    // A partial clone would fetch what it lacks, with programs that its configuration names.
    environment.put("GIT_NO_LAZY_FETCH", "1");
    environment.put("GIT_ALLOW_PROTOCOL", "");
    environment.put("GIT_OPTIONAL_LOCKS", "0");
    environment.put("LANGUAGE", "en");
    environment.put("GIT_LITERAL_PATHSPECS", "1");
    try {
      return builder.start();
    } catch (IOException e) {
      throw new GitException("comparing with a revision needs git on the PATH");
    }
  }

  public static String firstComplaint(Process process) {
    try (InputStream errors = process.getErrorStream()) {
      String text = new String(errors.readAllBytes(), StandardCharsets.UTF_8);
      return text.lines().findFirst().orElse("").replaceFirst("^(fatal|error): ", "");
    } catch (IOException e) {
      return "";
    }
  }
}
