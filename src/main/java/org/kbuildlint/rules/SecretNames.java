package org.kbuildlint.rules;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Tells by its name whether a variable or a property is likely to hold a secret. */
final class SecretNames {
  /** These count anywhere in a name, however its words are joined. The last two carry a token. */
  private static final List<String> PARTS =
      List.of(
          "TOKEN",
          "SECRET",
          "PASSWORD",
          "PASSWD",
          "PASSPHRASE",
          "CREDENTIAL",
          "COOKIE",
          "WEBHOOK",
          "APIKEY",
          "ACCESSKEY",
          "PRIVATEKEY",
          "SSHKEY",
          "AUTHORIZATION",
          "CIREPOSITORYURL",
          "SCANNER");

  /** These count only as words, since they occur in harmless ones such as KEYBOARD or PATH. */
  private static final Set<String> WORDS =
      Set.of(
          "KEY", "KEYS", "PASS", "PWD", "PW", "AUTH", "OAUTH", "BEARER", "PAT", "JWT", "LOGIN",
          "CREDS", "DSN");

  private static final Set<String> HARMLESS = Set.of("env.PWD", "sonar.projectKey");

  private SecretNames() {}

  static boolean looksSecret(String name) {
    List<String> words =
        Stream.of(StringUtils.splitByCharacterTypeCamelCase(name))
            .filter(StringUtils::isAlpha)
            .map(word -> word.toUpperCase(Locale.ROOT))
            .toList();
    return !HARMLESS.contains(name)
        && (words.stream().anyMatch(WORDS::contains)
            || PARTS.stream().anyMatch(String.join("", words)::contains));
  }
}
