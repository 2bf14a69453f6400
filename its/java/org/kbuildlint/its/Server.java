package org.kbuildlint.its;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.kbuildlint.source.Commands;

/**
 * A real SonarQube, started by {@code bin/dashboard} with fresh data, and the sample already
 * scanned.
 */
final class Server implements AutoCloseable {
  static final String NEW = "26.9.0.129388";
  static final String OLD = "9.9.8.100196";

  private static final String DASHBOARD = "bin/dashboard";

  /** Two processes run tests side by side, and each may be starting a server. */
  private static final int FIRST_PORT = 19_000 + 200 * Integer.getInteger("fork", 0);

  private final String version;
  private final Path folder;
  private final Path cache;
  private final HttpClient client =
      HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
  private Process process;
  private String url;
  private String password;
  private String token;

  /** The plugin is that of the checkout. */
  Server(String version, Path checkout) throws IOException {
    this(version, checkout, DASHBOARD);
  }

  /** With no plugin but those that it comes with, and no project. */
  static Server bare(String version) throws IOException {
    return new Server(version, Path.of("."), "its/bare-server");
  }

  private Server(String version, Path checkout, String script) throws IOException {
    this.version = version;
    // The server may run as another user.
    folder =
        Files.createTempDirectory(
            "kbuildlint-it",
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwxr-xr-x")));
    cache = Path.of(System.getenv().getOrDefault("KBUILDLINT_CACHE", folder.toString()));
    start(checkout.resolve(script));
    token = post("user_tokens/generate", "name", "test").get("token").getAsString();
  }

  private void start(Path script) throws IOException {
    Path log = folder.resolve("dashboard.log");
    ProcessBuilder builder = new ProcessBuilder(script.toString()).redirectError(log.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "KBUILDLINT_SONARQUBE", version,
                "KBUILDLINT_CACHE", cache.toString(),
                "KBUILDLINT_DATA", folder.resolve("data").toString(),
                "KBUILDLINT_PORT", String.valueOf(FIRST_PORT),
                "KBUILDLINT_PLUGIN", ClaimsC.writeJar(folder.resolve("other.jar")).toString()));
    process = builder.start();
    String greeting =
        process
            .inputReader()
            .lines()
            .takeWhile(line -> !line.contains("Ctrl-C"))
            .collect(Collectors.joining(" "));
    assertThat(greeting).as(Files.readString(log)).contains("Login:");
    url = greeting.replaceFirst(".*?(http://[^/]+).*", "$1");
    password = greeting.replaceFirst(".*admin / ", "");
  }

  private void stop() {
    process.destroy();
    process.onExit().join();
  }

  /** Starts it again on the same data, with another checkout's plugin. */
  void restart(Path checkout) throws IOException {
    stop();
    start(checkout.resolve(DASHBOARD));
  }

  /** Creates a project behind the Kbuild gate. */
  void create(String project) {
    post("projects/create", "project", project, "name", project);
    post("qualitygates/select", "gateName", "Kbuild", "projectKey", project);
  }

  void accept(JsonObject issue) {
    post(
        "issues/do_transition",
        "issue",
        issue.get("key").getAsString(),
        "transition",
        version.equals(OLD) ? "wontfix" : "accept");
  }

  /** Its value in each analysis, oldest first. */
  List<String> historyOf(String project, String metric) {
    return get("measures/search_history", "component", project, "metrics", metric)
        .getAsJsonArray("measures")
        .get(0)
        .getAsJsonObject()
        .getAsJsonArray("history")
        .asList()
        .stream()
        .map(point -> point.getAsJsonObject().get("value").getAsString())
        .toList();
  }

  /** What a CI job needs to scan: the address, a token, and the scanner on its path. */
  Map<String, String> environment() {
    return Map.of(
        "SONAR_HOST_URL",
        url,
        "SONAR_TOKEN",
        token,
        "SONAR_USER_HOME",
        folder.resolve("data/scanner").toString(),
        "SONAR_SCANNER_OPTS",
        "-XX:TieredStopAtLevel=1",
        "SONAR_SCANNER_JAVA_OPTS",
        "-XX:TieredStopAtLevel=1",
        "PATH",
        cache.resolve("scanner/bin") + ":" + System.getenv("PATH"));
  }

  /** Runs a script of {@code its/browser}, which has to succeed. */
  void browse(String script, String... arguments) {
    Commands.Outcome browser =
        Commands.attempt(
            Path.of("."),
            Map.of("SERVER", url, "PASSWORD", password),
            Stream.concat(Stream.of("node", "its/browser/" + script), Stream.of(arguments))
                .toList());
    assertThat(browser.status()).as(browser.output()).isZero();
  }

  JsonObject get(String path, String... parameters) {
    return call("GET", path, parameters);
  }

  JsonObject post(String path, String... parameters) {
    return call("POST", path, parameters);
  }

  private JsonObject call(String method, String path, String... parameters) {
    String query =
        IntStream.range(0, parameters.length / 2)
            .mapToObj(
                i -> parameters[2 * i] + "=" + URLEncoder.encode(parameters[2 * i + 1], UTF_8))
            .collect(Collectors.joining("&"));
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url + "/api/" + path + "?" + query))
            .method(method, HttpRequest.BodyPublishers.noBody())
            .header(
                "Authorization",
                "Basic "
                    + Base64.getEncoder().encodeToString(("admin:" + password).getBytes(UTF_8)))
            .build();
    HttpResponse<String> response =
        client.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
    assertThat(response.statusCode()).as("%s: %s", path, response.body()).isBetween(200, 204);
    return response.body().isEmpty()
        ? new JsonObject()
        : JsonParser.parseString(response.body()).getAsJsonObject();
  }

  /** Returns whether the quality gate passes. */
  boolean scan(Path tree, String project, String... properties) {
    return logOfScan(tree, project, Map.of(), properties).contains("STATUS: PASSED");
  }

  /** Scans with more variables in the environment. */
  String logOfScan(Path tree, String project, Map<String, String> variables, String... properties) {
    Map<String, String> environment = new HashMap<>(environment());
    environment.putAll(variables);
    List<String> command =
        new ArrayList<>(
            List.of(
                cache.resolve("scanner/bin/sonar-scanner").toString(),
                "-Dsonar.projectKey=" + project,
                "-Dsonar.working.directory=" + folder.resolve("work"),
                "-Dsonar.qualitygate.wait=true",
                "-Dsonar.text.activate=false"));
    Stream.of(properties).map("-D"::concat).forEach(command::add);
    String output = Commands.attempt(tree, environment, command).output();
    assertThat(output).containsPattern("QUALITY GATE STATUS: (PASSED|FAILED)");
    return output;
  }

  /** Scans the tags of a tree as {@code bin/dashboard --tags} does, and returns what that says. */
  String scanTags(Path tree, String project, String glob) {
    Map<String, String> variables = new HashMap<>(environment());
    variables.putAll(Map.of("url", url, "password", password, "token", token));
    String script =
        """
        set -euo pipefail
        for library in server project tags; do source "bin/lib/$library.sh"; done
        scan_tags "$1" "$2" "$3" "$4" "$PWD/docs/examples/sonar-project.properties" "$(dated_tags "$3" "$5")"
        """;
    Commands.Outcome outcome =
        Commands.attempt(
            Path.of("."),
            variables,
            List.of(
                "bash",
                "-c",
                script,
                "bash",
                cache.toString(),
                folder.resolve("data").toString(),
                tree.toString(),
                project,
                glob));
    assertThat(outcome.status()).as(outcome.output()).isZero();
    return outcome.output();
  }

  List<JsonObject> issuesOf(String project) {
    return get("issues/search", "componentKeys", project, "tags", "kbuild", "ps", "500")
        .getAsJsonArray("issues")
        .asList()
        .stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  @Override
  public void close() throws IOException {
    stop();
    FileUtils.deleteDirectory(folder.toFile());
  }
}
