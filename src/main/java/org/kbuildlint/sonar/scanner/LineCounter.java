package org.kbuildlint.sonar.scanner;

import java.io.IOException;
import org.kbuildlint.source.Printable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sonar.api.batch.sensor.SensorContext;
import org.sonar.api.measures.CoreMetrics;

/** Saves a build file's lines of code. Without any, the server calls a project empty. */
final class LineCounter {
  private static final Logger LOG = LoggerFactory.getLogger(LineCounter.class);

  private LineCounter() {}

  static void count(SensorContext context, BuildFile file) {
    try {
      long lines =
          file.input()
              .contents()
              .lines()
              .map(String::strip)
              .filter(line -> !line.isEmpty() && !line.startsWith("#"))
              .count();
      Measures.save(context, file.input(), CoreMetrics.NCLOC, (int) lines);
    } catch (IOException | UnsupportedOperationException e) {
      // The second is thrown where another analyzer has counted the file.
      LOG.debug(
          "kbuildlint: {} is not counted: {}",
          Printable.of(file.input().toString()),
          e.getMessage());
    }
  }
}
