package org.kbuildlint.cli;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.kbuildlint.cli.Case.Expectation;

/**
 * Holds the command line to the expectations of a {@link Case}.
 *
 * <pre>
 * class PATH CLASS[|CLASS...]  what files must say
 * finding RULE PATH            check --rules all must raise it
 * no-finding RULE PATH         RULE * is any rule of the built-in profile, PATH * any path
 * complete                     nothing may be reported as incomplete
 * or-refuse WORD               exit status 2, with WORD in the message, is right too
 * </pre>
 */
final class CaseRun {
  private static final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Refusal(String message) {
      super(message);
    }
  }

  private final Path root;
  private final Map<String, JsonObject> answers = new HashMap<>();

  private CaseRun(Path root) {
    this.root = root;
  }

  /** A sentence for each expectation that does not hold. */
  static List<String> faultsOf(Case tested, Path scratch) throws IOException {
    CaseRun run = new CaseRun(scratch.resolve("tree"));
    tested.writeTo(run.root);
    try {
      return tested.expectations().stream().flatMap(run::faults).toList();
    } catch (Refusal refusal) {
      boolean isAllowed =
          tested.expectations().stream()
              .filter(expectation -> expectation.kind().equals("or-refuse"))
              .anyMatch(expectation -> refusal.getMessage().contains(expectation.words().get(0)));
      return isAllowed ? List.of() : List.of("refused: " + refusal.getMessage());
    }
  }

  private Stream<String> faults(Expectation expectation) {
    List<String> words = expectation.words();
    return switch (expectation.kind()) {
      case "class" -> wrongClass(words.get(0), words.get(1));
      case "finding" ->
          raised(words.get(0), words.get(1)).findAny().isPresent()
              ? Stream.empty()
              : Stream.of("no " + words.get(0) + " in " + words.get(1));
      case "no-finding" -> raised(words.get(0), words.get(1)).map("false alarm: "::concat);
      case "complete" ->
          ask("check", "incomplete").map(place -> "incomplete: " + text(place, "reason"));
      case "or-refuse" -> Stream.empty();
      default -> Stream.of("unknown expectation: " + expectation.kind());
    };
  }

  private Stream<String> wrongClass(String path, String allowed) {
    String given =
        ask("files", "files")
            .filter(file -> text(file, "path").equals(path))
            .map(file -> text(file, "class"))
            .findFirst()
            .orElse("not listed");
    return List.of(allowed.split("\\|")).contains(given)
        ? Stream.empty()
        : Stream.of(path + " is " + given + ", not " + allowed);
  }

  private Stream<String> raised(String rule, String path) {
    return ask(rule.equals("*") ? "check" : "check --rules all", "findings")
        .filter(finding -> rule.equals("*") || rule.equals(text(finding, "rule")))
        .filter(finding -> path.equals("*") || path.equals(text(finding, "path")))
        .map(finding -> text(finding, "message"));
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
