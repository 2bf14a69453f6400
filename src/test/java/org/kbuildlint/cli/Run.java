package org.kbuildlint.cli;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;

/** What the command line has answered. */
public record Run(int status, String out, String err) {
  public static final Path SAMPLE = Path.of("its/sample");

  public static Run on(Path tree, String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] all =
        Stream.concat(Stream.of(arguments), Stream.of("-C", tree.toString()))
            .toArray(String[]::new);
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), all);
    return new Run(status, out.toString(), err.toString());
  }

  public JsonElement json() {
    return JsonParser.parseString(out);
  }
}
