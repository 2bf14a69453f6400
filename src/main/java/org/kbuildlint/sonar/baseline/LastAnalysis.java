package org.kbuildlint.sonar.baseline;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.StreamSupport;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sonar.api.batch.fs.FileSystem;
import org.sonar.api.batch.fs.InputFile;
import org.sonar.api.batch.sensor.SensorContext;
import org.sonar.api.config.Configuration;

/**
 * Tells a lost analysis cache from a first analysis. The plugin API gives a scan no earlier
 * measure, so this asks the scan's own server for the page's data, with the scan's token.
 */
public final class LastAnalysis {
  private static final Logger LOG = LoggerFactory.getLogger(LastAnalysis.class);
  private static final int TIMEOUT_MILLISECONDS = 30_000;
  private static final Set<String> BUILD_FILES = Set.of("Makefile", "Kbuild", "Kconfig");

  private record Answer(@Nullable Component component) {}

  private record Component(@Nullable List<Measure> measures) {}

  private record Measure(@Nullable String value) {}

  private record Page(@Nullable Recovery recovery) {}

  private final SensorContext context;
  private final ScannedBranch branch;
  private final Map<String, String> environment;
  private Optional<String> page = Optional.empty();

  public LastAnalysis(
      SensorContext context, ScannedBranch branch, Map<String, String> environment) {
    this.context = context;
    this.branch = branch;
    this.environment = environment;
  }

  /**
   * What the plugin's last analysis left; nothing if there has been none. For a new branch it is
   * the main branch's. Where the server does not answer, the status of the files decides.
   *
   * @param isTree whether the project holds a Kbuild tree now
   */
  public Optional<Recovery> find(boolean isTree) {
    boolean wasAnalysed = serverHasABuildFile();
    if (!isTree && !wasAnalysed) {
      return Optional.empty();
    }
    try {
      page = askForThePage();
      return page.map(
              json ->
                  Optional.ofNullable(new Gson().fromJson(json, Page.class))
                      .map(Page::recovery)
                      .orElse(Recovery.NOTHING))
          .filter(recovery -> !recovery.equals(Recovery.BEFORE_THE_FIRST));
    } catch (IOException | JsonParseException | IllegalArgumentException e) {
      if (!isTree || !wasAnalysed) {
        return Optional.empty();
      }
      // The text of an exception may hold the address, which a placeholder may have given.
      LOG.info(
          "kbuildlint: the server did not give the last analysis: {}",
          e instanceof Refusal ? e.getMessage() : e.getClass().getSimpleName());
      return Optional.of(Recovery.NOTHING);
    }
  }

  /**
   * Every file of a first analysis is added. The server keeps a build file for this plugin's sake.
   */
  private boolean serverHasABuildFile() {
    FileSystem files = context.fileSystem();
    return StreamSupport.stream(
            files.inputFiles(file -> BUILD_FILES.contains(file.filename())).spliterator(), false)
        .map(InputFile::status)
        .anyMatch(status -> status == InputFile.Status.SAME || status == InputFile.Status.CHANGED);
  }

  /** The data of the last analysis's page, if {@link #find} has been given it. */
  public Optional<String> page() {
    return page;
  }

  private Optional<String> askForThePage() throws IOException {
    Optional<Answer> answer =
        branch.name().isPresent()
            ? ask("&branch=" + encoded(branch.name().get()))
            : Optional.empty();
    if (answer.isEmpty()) {
      answer = ask("");
    }
    Component component = answer.orElseThrow(() -> new Refusal("it has no such project")).component;
    if (component == null || component.measures == null) {
      throw new Refusal("its answer has no measures");
    }
    return component.measures.stream()
        .findFirst()
        .map(measure -> Objects.requireNonNullElse(measure.value, ""));
  }

  /** Nothing if the server has no such project or branch. */
  private Optional<Answer> ask(String parameters) throws IOException {
    String server =
        context.config().get("sonar.host.url").orElseThrow(() -> new Refusal("it has no address"));
    URI address =
        URI.create(
            "%s/api/measures/component?component=%s&metricKeys=%s%s"
                .formatted(
                    StringUtils.stripEnd(server, "/"),
                    encoded(context.project().key()),
                    KbuildMetrics.PAGE.key(),
                    parameters));
    if (!(address.toURL().openConnection() instanceof HttpURLConnection connection)) {
      throw new Refusal("its address is not one of HTTP");
    }
    try {
      connection.setConnectTimeout(TIMEOUT_MILLISECONDS);
      connection.setReadTimeout(TIMEOUT_MILLISECONDS);
      connection.setInstanceFollowRedirects(false);
      credentials().ifPresent(text -> connection.setRequestProperty("Authorization", text));
      int status = connection.getResponseCode();
      if (status == HttpURLConnection.HTTP_NOT_FOUND) {
        return Optional.empty();
      }
      if (status != HttpURLConnection.HTTP_OK) {
        String advice =
            status == HttpURLConnection.HTTP_FORBIDDEN ? "; scan with a user token" : "";
        throw new Refusal("it answered with status " + status + advice);
      }
      try (InputStream body = connection.getInputStream()) {
        return Optional.ofNullable(
            new Gson().fromJson(new String(body.readAllBytes(), UTF_8), Answer.class));
      }
    } finally {
      connection.disconnect();
    }
  }

  /** Every server takes a token as the user of basic authentication. */
  private Optional<String> credentials() {
    Configuration config = context.config();
    return config
        .get("sonar.token")
        .map(token -> token + ":")
        .or(
            () ->
                config
                    .get("sonar.login")
                    .map(user -> user + ":" + config.get("sonar.password").orElse("")))
        .or(() -> Optional.ofNullable(environment.get("SONAR_TOKEN")).map(token -> token + ":"))
        .map(pair -> "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
  }

  private static String encoded(String parameter) {
    return URLEncoder.encode(parameter, UTF_8);
  }

  /** A failure whose message is this class's own, and so can be logged. */
  private static final class Refusal extends IOException {
    private static final long serialVersionUID = 1;

    Refusal(String message) {
      super(message);
    }
  }
}
