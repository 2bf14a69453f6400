package org.kbuildlint.its;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.sonar.api.Plugin;
import org.sonar.api.config.PropertyDefinition;
import org.sonar.api.resources.AbstractLanguage;
import org.sonar.api.server.profile.BuiltInQualityProfilesDefinition;

/** A second plugin whose language takes the C files, as a C analyzer does. */
public final class ClaimsC implements Plugin {
  public static final class Language extends AbstractLanguage {
    public Language() {
      super("otherc", "Other C");
    }

    @Override
    public String[] getFileSuffixes() {
      return new String[] {".c"};
    }
  }

  public static final class Profile implements BuiltInQualityProfilesDefinition {
    @Override
    public void define(BuiltInQualityProfilesDefinition.Context context) {
      context.createBuiltInQualityProfile("Empty", "otherc").done();
    }
  }

  @Override
  public void define(Plugin.Context context) {
    // A newer scanner goes by this property, not by the language's own suffixes.
    PropertyDefinition patterns =
        PropertyDefinition.builder("sonar.lang.patterns.otherc")
            .defaultValue("**/*.c")
            .multiValues(true)
            .build();
    context.addExtensions(Language.class, Profile.class, patterns);
  }

  static Path writeJar(Path jar) throws IOException {
    String manifest =
        "Manifest-Version: 1.0\nPlugin-Key: otherc\nPlugin-Name: Other C\nPlugin-Version: 1.0\nSonar-Version: 9.14\nPlugin-Class: "
            + ClaimsC.class.getName()
            + "\n";
    try (JarOutputStream out =
        new JarOutputStream(
            Files.newOutputStream(jar),
            new Manifest(new ByteArrayInputStream(manifest.getBytes(UTF_8))))) {
      for (Class<?> type : List.of(ClaimsC.class, Language.class, Profile.class)) {
        String name = type.getName().replace('.', '/') + ".class";
        out.putNextEntry(new JarEntry(name));
        try (InputStream bytes = type.getResourceAsStream("/" + name)) {
          bytes.transferTo(out);
        }
      }
    }
    return jar;
  }
}
