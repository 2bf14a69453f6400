package org.kbuildlint.sonar.scanner;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.kbuildlint.sonar.server.NewFindings;
import org.sonar.api.batch.fs.InputComponent;
import org.sonar.api.batch.fs.InputFile;
import org.sonar.api.batch.sensor.internal.SensorContextTester;
import org.sonar.api.batch.sensor.issue.Issue;
import org.sonar.api.ce.measure.Component;
import org.sonar.api.ce.measure.Measure;
import org.sonar.api.ce.measure.MeasureComputer.MeasureComputerContext;

/**
 * What a server does with a scan: it computes the gate's metric, remembers the files and the page's
 * data, and answers a question about that. {@code ServerIT} holds real servers to the same.
 */
final class ProjectOnServer {
  /** Which issues are accepted. Tests say so for each scan, in place of the server's tracking. */
  Predicate<Issue> isAccepted = issue -> false;

  /** Which issues the server keeps; a pull request or a setting makes it drop some. */
  Predicate<Issue> isShown = issue -> true;

  String resolution = "WONTFIX";
  Optional<String> page = Optional.empty();
  final Set<String> files = new HashSet<>();
  int status = 200;
  final List<String> requests = new ArrayList<>();

  InputFile.Status statusOf(String path) {
    return files.contains(path) ? InputFile.Status.SAME : InputFile.Status.ADDED;
  }

  void takeIn(SensorContextTester context, boolean isPullRequest) {
    List<Map<String, Integer>> below = new ArrayList<>();
    for (InputFile file : context.fileSystem().inputFiles()) {
      below.add(compute(context, file, List.of()));
    }
    compute(context, context.project(), below);
    if (!isPullRequest) {
      page =
          Optional.ofNullable(context.measure(context.project().key(), KbuildMetrics.PAGE))
              .map(measure -> measure.value());
      files.clear();
      if (page.isPresent()) {
        context.fileSystem().inputFiles().forEach(file -> files.add(file.toString()));
      }
    }
  }

  /** Runs the measure computer on one component, and adds its measures to the scan's. */
  private Map<String, Integer> compute(
      SensorContextTester context, InputComponent component, List<Map<String, Integer>> below) {
    Map<String, Integer> added = new HashMap<>();
    Component.Type type = component.isFile() ? Component.Type.FILE : Component.Type.PROJECT;
    var data = context.measure(component.key(), KbuildMetrics.GATE_DATA);
    List<org.sonar.api.ce.measure.Issue> issues =
        context.allIssues().stream()
            .filter(issue -> issue.primaryLocation().inputComponent().equals(component))
            .filter(isShown)
            .map(this::asComputed)
            .toList();
    new NewFindings()
        .compute(
            answering(
                MeasureComputerContext.class,
                Map.of(
                    "getComponent",
                    none -> answering(Component.class, Map.of("getType", any -> type)),
                    "getMeasure",
                    key -> data == null ? null : measure(data.value()),
                    "getIssues",
                    none -> issues,
                    "getChildrenMeasures",
                    key ->
                        below.stream()
                            .filter(child -> child.containsKey(key[0]))
                            .map(child -> measure(child.get(key[0])))
                            .toList(),
                    "addMeasure",
                    pair -> added.put((String) pair[0], (Integer) pair[1]))));
    for (var metric : List.of(KbuildMetrics.NEW_FINDINGS, KbuildMetrics.NEW_ACCEPTED)) {
      if (added.containsKey(metric.key())) {
        Measures.save(context, component, metric, added.get(metric.key()));
      }
    }
    return added;
  }

  private org.sonar.api.ce.measure.Issue asComputed(Issue issue) {
    return answering(
        org.sonar.api.ce.measure.Issue.class,
        Map.of(
            "ruleKey", none -> issue.ruleKey(),
            "resolution", none -> isAccepted.test(issue) ? resolution : null));
  }

  private static Measure measure(Object value) {
    return answering(
        Measure.class, Map.of("getStringValue", none -> value, "getIntValue", none -> value));
  }

  /** The API comes with no test doubles for the server's side. */
  private static <T> T answering(Class<T> type, Map<String, Function<Object[], Object>> answers) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (self, method, arguments) -> answers.get(method.getName()).apply(arguments)));
  }

  /**
   * Serves the page's data on loopback until it is stopped. Like Community Build, it has one
   * branch.
   */
  HttpServer listen() throws IOException {
    HttpServer http =
        HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    http.createContext("/api/measures/component", this::answer);
    http.start();
    return http;
  }

  private void answer(HttpExchange exchange) throws IOException {
    String query = exchange.getRequestURI().getQuery();
    requests.add(query + " " + exchange.getRequestHeaders().getFirst("Authorization"));
    List<Map<String, String>> measures = page.stream().map(json -> Map.of("value", json)).toList();
    byte[] body =
        new Gson().toJson(Map.of("component", Map.of("measures", measures))).getBytes(UTF_8);
    exchange.sendResponseHeaders(query.contains("&branch=") ? 404 : status, body.length);
    exchange.getResponseBody().write(body);
    exchange.close();
  }
}
