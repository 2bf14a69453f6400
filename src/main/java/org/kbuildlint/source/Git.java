package org.kbuildlint.source;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;

/**
 * Asks the git program about one folder. No command changes the repository, and every setting
 * through which a repository could make git start another program is switched off.
 */
public final class Git {
  private static final String FILTER = "filter.";

  private final Path folder;
  private final List<String> options = new ArrayList<>();
  private final List<String> filterKeys = new ArrayList<>();
  private final Optional<Path> index;

  /** What a command printed. */
  public record Answer(boolean succeeded, byte[] output, String error) {
    /** The text without the end of its last line. A path may start with a blank. */
    public String line() {
      return new String(output, StandardCharsets.UTF_8).stripTrailing();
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
    this(folder, List.of(), Optional.empty());
  }

  private Git(Path folder, List<String> given, Optional<Path> index) {
    this.folder = folder;
    this.index = index;
    options.addAll(given);
    options.addAll(
        List.of("--no-pager", "-c", "core.fsmonitor=", "-c", "core.hooksPath=/dev/null"));
    // With "remerge", git log would merge again, and so run the merge drivers.
    options.addAll(List.of("-c", "log.diffMerges=separate"));
    // Git passes a file through its clean filter whenever the index leaves its state in doubt.
    filterKeys.addAll(ask("config", "-z", "--name-only", "--get-regexp", "^filter\\.").records());
    for (String key : filterKeys) {
      if (key.indexOf('=') >= 0 || !StandardCharsets.US_ASCII.newEncoder().canEncode(key)) {
        throw new GitException("the git setting " + key + " cannot be switched off; remove it");
      }
    }
  }

  /** For a repository whose work tree has been removed. */
  public static Git ofRepository(Path gitFolder) {
    return new Git(gitFolder, List.of("--git-dir=.", "--work-tree=."), Optional.empty());
  }

  /** The same repository from the top of its work tree. */
  public Git atTop() {
    return new Git(top(), options, index);
  }

  /** The top of the work tree. */
  public Path top() {
    return folder.resolve(require("rev-parse", "--show-cdup").line());
  }

  /** The same with an index of our own, which may be written. */
  public Git withIndex(Path file) {
    List<String> plainIndex = new ArrayList<>(options);
    for (String key : List.of("core.splitIndex", "core.sparseCheckout", "index.sparse")) {
      plainIndex.addAll(List.of("-c", key + "=false"));
    }
    return new Git(folder, plainIndex, Optional.of(file));
  }

  /** The names of the configured filters that change a file as it is checked out. */
  public Set<String> smudgeFilters() {
    return filterKeys.stream()
        .filter(key -> key.endsWith(".smudge") || key.endsWith(".process"))
        .map(key -> StringUtils.substringBeforeLast(key.substring(FILTER.length()), "."))
        .collect(Collectors.toSet());
  }

  /** The same with one filter left on, for a user who has said that it may run. */
  public Git runningFilter(String name) {
    Git git = new Git(folder, options, index);
    git.filterKeys.removeIf(key -> StringUtils.substringBeforeLast(key, ".").equals(FILTER + name));
    git.options.addAll(List.of("-c", FILTER + name + ".required=true"));
    return git;
  }

  /** The answer of a command that has to succeed. */
  public Answer require(String... arguments) {
    Answer answer = ask(arguments);
    if (!answer.succeeded()) {
      String advice =
          answer.error().contains("dubious ownership")
              ? "; if you trust it, run: git config --global --add safe.directory FOLDER"
              : "";
      throw new GitException("git cannot read " + folder + ": " + answer.error() + advice);
    }
    return answer;
  }

  /**
   * The records of {@code --name-status} from a command that compares files, with renames found. A
   * partial clone may lack the old contents, and then tells only a rename that changes nothing.
   */
  public List<String> changesWithRenames(String command, String... arguments) {
    Function<String, String[]> with =
        renames ->
            ArrayUtils.addAll(new String[] {command, "-z", "--name-status", renames}, arguments);
    Answer answer = ask(with.apply("--find-renames"));
    return (answer.succeeded() ? answer : require(with.apply("--find-renames=100%"))).records();
  }

  public Answer ask(String... arguments) {
    return askAbout(List.of(), arguments);
  }

  /** Gives the command records on standard input, in the form that {@code -z} reads. */
  public Answer askAbout(Collection<String> records, String... arguments) {
    Process process = start(arguments);
    DeepStack.start("git-input", () -> feed(process, records));
    Supplier<String> error = DeepStack.start("git-errors", () -> firstErrorLine(process));
    try (InputStream output = process.getInputStream()) {
      byte[] bytes = output.readAllBytes();
      return new Answer(process.waitFor() == 0, bytes, error.get());
    } catch (IOException e) {
      throw new GitException("git stopped unexpectedly: " + e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new GitException("interrupted while waiting for git");
    } finally {
      process.destroy();
    }
  }

  /** Returns whether git has taken them all. If not, its exit status tells. */
  private static boolean feed(Process process, Collection<String> records) {
    try (OutputStream input = process.getOutputStream()) {
      for (String record : records) {
        input.write((record + '\0').getBytes(StandardCharsets.UTF_8));
      }
      return true;
    } catch (IOException ended) {
      return false;
    }
  }

  public Process start(String... arguments) {
    ProcessBuilder builder = new ProcessBuilder("git");
    builder.command().addAll(options);
    filterKeys.forEach(key -> builder.command().addAll(List.of("-c", key + "=")));
    builder.command().addAll(List.of(arguments));
    Map<String, String> environment = builder.directory(folder.toFile()).environment();
    // A hook inherits these, relative to the top of a repository that may not be this one.
    environment.keySet().removeAll(List.of("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"));
    index.ifPresent(file -> environment.put("GIT_INDEX_FILE", file.toString()));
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

  /** The first that is no warning, if there is one. */
  public static String firstErrorLine(Process process) {
    try (InputStream errors = process.getErrorStream()) {
      String text = new String(errors.readAllBytes(), StandardCharsets.UTF_8);
      return text.lines()
          .min(Comparator.comparing(line -> line.startsWith("warning: ")))
          .orElse("")
          .replaceFirst("^(fatal|error): ", "");
    } catch (IOException e) {
      return "";
    }
  }
}
