package org.kbuildlint.sonar;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.kbuildlint.source.DeepStack;
import org.sonar.api.Startable;
import org.sonar.api.batch.rule.ActiveRules;
import org.sonar.api.config.Configuration;
import org.sonar.api.scanner.ScannerSide;

/** Runs the engine while the scanner is still indexing files, which it does mostly on one core. */
@ScannerSide
public final class HeadStart implements Startable {
  private final Configuration config;
  private final ActiveRules rules;
  private Request started;
  private Supplier<Optional<Outcome>> running;

  public HeadStart(Configuration config, ActiveRules rules) {
    this.config = config;
    this.rules = rules;
  }

  @Override
  public void start() {
    config
        .get("sonar.projectBaseDir")
        .map(Path::of)
        .ifPresent(
            project -> {
              Request request = Request.of(project.toAbsolutePath().normalize(), config, rules);
              started = request;
              running = DeepStack.start("analysis", () -> Outcome.of(request));
            });
  }

  /** Waits for the engine, or rethrows its failure. If it was asked something else, it runs now. */
  Optional<Outcome> outcomeOf(Request request) {
    Supplier<Optional<Outcome>> early = request.equals(started) ? running : null;
    stop();
    return early != null ? early.get() : DeepStack.call(() -> Outcome.of(request));
  }

  /** The scanner needs the memory for its report. */
  @Override
  public void stop() {
    started = null;
    running = null;
  }
}
