package org.kbuildlint.cli;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.kbuildlint.source.FileKind;

/**
 * Holds the command line to the expectations of a {@link Case}.
 *
 * <pre>
 * class PATH CLASS[|CLASS...]  what files must say
 * finding RULE PATH [WORD]     check --rules all must raise it, with WORD in the message
 * no-finding RULE PATH         none, but for one to each finding line; PATH * is any path
 * complete                     nothing may be reported as incomplete
 * or-refuse WORD               exit status 2, with WORD in the message, is right too
 * </pre>
 *
 * <p>RULE * is any rule of the built-in profile.
 */
final class CaseRun {
  private static final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Refusal(String message) {
      super(message);
    }
  }

  private final Case tested;
  private final Path root;
  private final Map<String, JsonObject> answers = new HashMap<>();

  private CaseRun(Case tested, Path root) {
    this.tested = tested;
    this.root = root;
  }

  /** A sentence for each expectation that does not hold. */
  static List<String> faultsOf(Case tested, Path scratch) throws IOException {
    CaseRun run = new CaseRun(tested, scratch.resolve("tree"));
    tested.writeTo(run.root);
    try {
      return tested.head().stream().flatMap(run::faults).toList();
    } catch (Refusal refusal) {
      boolean isAllowed =
          tested.all("or-refuse").anyMatch(words -> refusal.getMessage().contains(words.get(0)));
      return isAllowed ? List.of() : List.of("refused: " + refusal.getMessage());
    }
  }

  private Stream<String> faults(Case.Line line) {
    List<String> words = line.words();
    return switch (line.kind()) {
      case "class" -> wrongClass(words.get(0), words.get(1));
      case "finding" ->
          raised(words).findAny().isPresent()
              ? Stream.empty()
              : Stream.of("not found: " + String.join(" ", words));
      case "no-finding" -> falseAlarms(words);
      case "complete" ->
          ask("check", "incomplete").map(place -> "incomplete: " + text(place, "reason"));
      case "or-refuse", "link" -> Stream.empty();
      default -> throw new IllegalArgumentException(line.kind());
    };
  }

  private Stream<String> falseAlarms(List<String> words) {
    List<JsonObject> alarms = new ArrayList<>(raised(words).toList());
    tested
        .all("finding")
        .forEach(
            expected ->
                alarms.stream()
                    .filter(finding -> matches(finding, expected))
                    .findFirst()
                    .ifPresent(alarms::remove));
    return alarms.stream().map(finding -> "false alarm: " + text(finding, "message"));
  }

  private Stream<String> wrongClass(String path, String allowed) {
    String given =
        ask(FileKind.isSource(path) ? "files" : "files --type all", "files")
            .filter(file -> text(file, "path").equals(path))
            .map(file -> text(file, "class"))
            .findFirst()
            .orElse("not listed");
    return List.of(allowed.split("\\|")).contains(given)
        ? Stream.empty()
        : Stream.of(path + " is " + given + ", not " + allowed);
  }

  private Stream<JsonObject> raised(List<String> words) {
    return ask(words.get(0).equals(Case.ANY) ? "check" : "check --rules all", "findings")
        .filter(finding -> matches(finding, words));
  }

  private static boolean matches(JsonObject finding, List<String> words) {
    return List.of(Case.ANY, text(finding, "rule")).contains(words.get(0))
        && List.of(Case.ANY, text(finding, "path")).contains(words.get(1))
        && words.stream().skip(2).allMatch(text(finding, "message")::contains);
  }

  private Stream<JsonObject> ask(String command, String array) {
    return answers.computeIfAbsent(command, this::run).getAsJsonArray(array).asList().stream()
        .map(JsonElement::getAsJsonObject);
  }

  private JsonObject run(String command) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] arguments =
        Stream.concat(
                Stream.of(command.split(" ")), Stream.of("-C", root.toString(), "--format", "json"))
            .toArray(String[]::new);
    if (Main.run(new PrintWriter(out), new PrintWriter(err), arguments) == Main.BAD_USAGE) {
      throw new Refusal(err.toString().strip());
    }
    return JsonParser.parseString(out.toString()).getAsJsonObject();
  }

  private static String text(JsonObject object, String field) {
    return object.get(field).getAsString();
  }
}
