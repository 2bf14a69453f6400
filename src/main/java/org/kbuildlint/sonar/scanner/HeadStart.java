package org.kbuildlint.sonar.scanner;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.kbuildlint.sonar.baseline.ScannedBranch;
import org.kbuildlint.source.Job;
import org.sonar.api.Startable;
import org.sonar.api.batch.rule.ActiveRules;
import org.sonar.api.config.Configuration;
import org.sonar.api.scanner.ScannerSide;

/** Runs the engine while the scanner is still indexing files, which it does mostly on one core. */
@ScannerSide
public final class HeadStart implements Startable {
  private record Started(Request request, Job<Outcome> job) {}

  private final Configuration config;
  private final ActiveRules rules;
  private final Instant startTime = Instant.now();
  private Function<Request, Outcome> engine = Outcome::of;
  private Map<String, String> environment = System.getenv();
  private Optional<Started> started = Optional.empty();

  public HeadStart(Configuration config, ActiveRules rules) {
    this.config = config;
    this.rules = rules;
  }

  /** Lets a test make the engine fail or wait. The scanner wants a single constructor. */
  HeadStart using(Function<Request, Outcome> other) {
    engine = other;
    return this;
  }

  /** Lets a test give the variables of a CI job. */
  HeadStart in(Map<String, String> variables) {
    environment = variables;
    return this;
  }

  /** When the scanner made this object, which it does as the scan begins. */
  Instant startTime() {
    return startTime;
  }

  Map<String, String> environment() {
    return environment;
  }

  @Override
  public void start() {
    started =
        config
            .get("sonar.projectBaseDir")
            .map(
                project ->
                    Request.of(
                        Path.of(project).toAbsolutePath().normalize(),
                        config,
                        rules,
                        ScannedBranch.expected(config, environment)))
            .map(request -> new Started(request, jobFor(request)));
  }

  private Job<Outcome> jobFor(Request request) {
    return new Job<>("analysis", () -> engine.apply(request));
  }

  /** Waits for the engine, or rethrows its failure. If it was asked something else, it runs now. */
  Outcome outcomeOf(Request request, BooleanSupplier isCancelled) {
    Optional<Job<Outcome>> early =
        started.filter(one -> one.request.asksTheSameAs(request)).map(Started::job);
    if (early.isEmpty()) {
      stop();
    }
    // The scanner needs the memory for its report.
    started = Optional.empty();
    return early.orElseGet(() -> jobFor(request)).await(isCancelled);
  }

  @Override
  public void stop() {
    started.ifPresent(one -> one.job.cancel());
    started = Optional.empty();
  }
}
