package org.kbuildlint.its;

import java.util.Map;
import java.util.function.Consumer;
import org.kbuildlint.analysis.Robustness;
import org.kbuildlint.source.Decoding;

/** Jazzer's way in. The property {@code fuzz} names the reader; see {@code its/fuzz}. */
public final class Fuzz {
  private static final Consumer<String> TARGET =
      Map.<String, Consumer<String>>of(
              "make",
              Robustness::ofMakefile,
              "kconfig",
              Robustness::ofKconfig,
              "config",
              Robustness::ofConfig,
              "blocks",
              Robustness::ofSource,
              "references",
              Robustness::ofCaller)
          .get(System.getProperty("fuzz"));

  private Fuzz() {}

  public static void fuzzerTestOneInput(byte[] input) {
    TARGET.accept(Decoding.text(input));
  }
}
