package org.kbuildlint.rules;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The files that the build puts in the jar. A relative name starts at this package. */
public final class Resources {
  private Resources() {}

  public static String text(String name) {
    try (InputStream stream = Resources.class.getResourceAsStream(name)) {
      Objects.requireNonNull(stream, () -> name + " is missing from the build");
      return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
