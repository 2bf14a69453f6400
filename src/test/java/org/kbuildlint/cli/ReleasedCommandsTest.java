package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.kbuildlint.source.Commands;

/** Scripts that were written for an earlier release get from the sample what they got then. */
class ReleasedCommandsTest {
  private static final Path RECORDS = Path.of("src/test/resources");

  @TempDir static Path sample;

  @BeforeAll
  static void commitTheSample() throws IOException {
    FileUtils.copyDirectory(Run.SAMPLE.toFile(), sample.toFile());
    Files.copy(RECORDS.resolve("release-1.0.0/heater.config"), sample.resolve("heater.config"));
    Commands.commit(sample);
  }

  static Stream<Arguments> records() throws IOException {
    List<Arguments> records = new ArrayList<>();
    for (String release : List.of("1.0.0", "1.1.0")) {
      Stream.of(
              Files.readString(RECORDS.resolve("release-" + release + "/commands.txt"))
                  .split("(?m)^\\$ "))
          .skip(1)
          .map(record -> record.lines().toList())
          .forEach(
              lines ->
                  records.add(
                      Arguments.of(
                          release,
                          lines.get(0),
                          Integer.valueOf(lines.get(1).replace("exit ", "")),
                          lines.subList(2, lines.size()))));
    }
    return records.stream();
  }

  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("records")
  void answersAsItDid(String release, String command, int status, List<String> recorded) {
    Run run = Run.on(sample, command.split(" "));
    assertThat(run.status()).as(run.err()).isEqualTo(status);
    if (command.matches(".*--format (json|sarif|gitlab|sonar)")) {
      assertThat(fieldsOf("", run.json())).containsAll(recorded);
      if (!command.contains("--rules all")) {
        assertThat(fieldsOf("", run.json()).filter(field -> field.matches(".*\\.(rule|path) = .*")))
            .as("no more files or findings")
            .allMatch(field -> recorded.contains(field) || release.equals("1.0.0"));
      }
    } else if (!recorded.isEmpty()) {
      assertThat(run.out()).isEqualTo(String.join("\n", recorded) + "\n");
    }
  }

  /** The way to each value, once with its type and once with the value. */
  private static Stream<String> fieldsOf(String way, JsonElement json) {
    if (json.isJsonObject()) {
      return json.getAsJsonObject().entrySet().stream()
          .flatMap(field -> fieldsOf(way + "." + field.getKey(), field.getValue()));
    }
    if (json.isJsonArray()) {
      return Stream.concat(
          Stream.of(way + " list"),
          json.getAsJsonArray().asList().stream().flatMap(item -> fieldsOf(way + "[]", item)));
    }
    if (json.isJsonNull() || json.getAsJsonPrimitive().isBoolean()) {
      return Stream.of(way + " " + json);
    }
    return Stream.of(
        way + (json.getAsJsonPrimitive().isNumber() ? " number" : " string"), way + " = " + json);
  }
}
