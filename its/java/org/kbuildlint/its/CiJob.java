package org.kbuildlint.its;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.source.Commands;
import org.yaml.snakeyaml.Yaml;

/** Runs the shell steps of a job in one of the CI examples, with what its runner would give it. */
final class CiJob {
  static final Path EXAMPLES = Path.of("docs/examples");

  /** What a job prints if the command line runs where it could read the token. */
  static final String TOKEN_IN_REACH = "java has the token";

  /** The file in the home folder to which GitHub's steps add their summaries. */
  static final String SUMMARY = "summary.md";

  private static final String WATCH_JAVA =
      "java() { echo \"${SONAR_TOKEN:+" + TOKEN_IN_REACH + "}\"; command java \"$@\"; }\n";

  private final Path checkout;
  private final Path home;
  private final Map<String, String> environment;

  CiJob(Path checkout, Path home, Map<String, String> server) {
    this.checkout = checkout;
    this.home = home;
    environment = new HashMap<>(server);
    environment.put("CI_PROJECT_DIR", checkout.toString());
  }

  /** From here on the jobs run for a pull request into main. */
  void branchOff() throws IOException {
    Files.writeString(checkout.resolve(".git/info/exclude"), ".scannerwork\n");
    Commands.run(checkout, "git", "update-ref", "refs/remotes/origin/main", "main");
    Commands.run(checkout, "git", "checkout", "-qb", "topic");
    environment.put("GITHUB_BASE_REF", "main");
    environment.put(
        "CI_MERGE_REQUEST_DIFF_BASE_SHA",
        Commands.run(checkout, "git", "rev-parse", "main").strip());
  }

  Commands.Outcome run(String example, String job) throws IOException {
    JsonObject file =
        new Gson()
            .toJsonTree(new Yaml().load(Files.readString(EXAMPLES.resolve(example))))
            .getAsJsonObject();
    Map<String, String> given = new HashMap<>(environment);
    String scratch = Files.createTempDirectory(home, job).toString();
    List.of("HOME", "RUNNER_TEMP", "TMPDIR").forEach(name -> given.put(name, scratch));
    Stream<String> steps;
    if (file.has("jobs")) {
      given.put("GITHUB_STEP_SUMMARY", home.resolve(SUMMARY).toString());
      // GitHub keeps a secret from every step that does not ask for it.
      given.put("SECRET", given.remove("SONAR_TOKEN"));
      steps =
          each(file.getAsJsonObject("jobs").getAsJsonObject(job), "steps")
              .flatMap(step -> commandOf(step).map(command -> tokenFor(step) + command));
    } else {
      // Git then acts as it does where the checkout belongs to another user.
      given.put("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1");
      steps =
          Stream.concat(
                  each(file.getAsJsonObject("default"), "before_script"),
                  each(file.getAsJsonObject(job), "script"))
              .map(JsonElement::getAsString);
    }
    return Commands.attempt(
        checkout,
        given,
        List.of("bash", "-ec", WATCH_JAVA + steps.collect(Collectors.joining("\n"))));
  }

  private static Stream<JsonElement> each(JsonObject object, String list) {
    return object.getAsJsonArray(list).asList().stream();
  }

  private static String tokenFor(JsonElement step) {
    JsonObject variables = step.getAsJsonObject().getAsJsonObject("env");
    return variables != null && variables.has("SONAR_TOKEN")
        ? "export SONAR_TOKEN=$SECRET; "
        : "unset SONAR_TOKEN; ";
  }

  /** The scan action runs the scanner with its arguments. */
  private static Stream<String> commandOf(JsonElement element) {
    JsonObject step = element.getAsJsonObject();
    if (step.has("run")) {
      return Stream.of(step.get("run").getAsString());
    }
    return step.get("uses").getAsString().contains("sonarqube-scan-action")
        ? Stream.of("sonar-scanner " + step.getAsJsonObject("with").get("args").getAsString())
        : Stream.empty();
  }
}
