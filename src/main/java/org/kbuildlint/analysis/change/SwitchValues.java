package org.kbuildlint.analysis.change;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Span;

/**
 * The values that Makefiles give to what looks like a switch: {@code DEBUG = n}, or one plain word
 * for a name in capitals. To edit such a value is like editing a defconfig.
 */
public final class SwitchValues {
  private static final Set<String> TRUTH_VALUES =
      Set.of("y", "m", "n", "0", "1", "yes", "no", "true", "false", "on", "off");

  private SwitchValues() {}

  /**
   * By the Makefile and the variable, with a blank between them: its values there, in their order.
   */
  static SortedMap<String, String> in(BuildGraph graph) {
    SortedMap<String, String> values = new TreeMap<>();
    graph
        .scripts()
        .forEach(
            (path, makefile) ->
                makefile
                    .assignments()
                    .filter(SwitchValues::setsSwitch)
                    .forEach(
                        assign ->
                            values.merge(
                                path + " " + assign.name().text(),
                                assign.value().text().strip(),
                                (first, next) -> first + " " + next)));
    return values;
  }

  private static boolean setsSwitch(Statement.Assign assign) {
    String name = assign.name().text();
    if (assign.operator() == Statement.Operator.APPEND
        || !isPlainWord(name)
        || name.contains("-")
        || !assign.span().text().contains("=")
        || assign.span().text().contains("\n")) {
      return false;
    }
    String value = assign.value().text().strip();
    return TRUTH_VALUES.contains(value)
        || isPlainWord(value) && name.equals(name.toUpperCase(Locale.ROOT));
  }

  private static boolean isPlainWord(String text) {
    return text.chars().allMatch(c -> Character.isLetterOrDigit(c) || c == '_' || c == '-');
  }

  /**
   * The Makefiles in which a switch's own value has been edited, each with the text that it has
   * once the earlier values are put back. To add an assignment, or to make one depend on something,
   * is no such edit.
   */
  public static Map<String, String> reverted(Shipment before, Analysis later) {
    Map<String, String> texts = new TreeMap<>();
    SortedMap<String, String> present = Shipment.of(later).switches();
    before
        .switches()
        .forEach(
            (key, values) -> {
              ParsedMakefile makefile =
                  later.graph().scripts().get(StringUtils.substringBeforeLast(key, " "));
              if (makefile != null && !values.equals(present.get(key))) {
                String path = later.subtree().shown(makefile.path());
                String text = texts.getOrDefault(path, makefile.source());
                Optional.of(
                        withValues(
                            text,
                            makefile,
                            StringUtils.substringAfterLast(key, " "),
                            List.of(values.split(" ", -1))))
                    .filter(other -> !other.equals(text))
                    .ifPresent(other -> texts.put(path, other));
              }
            });
    return texts;
  }

  private static String withValues(
      String text, ParsedMakefile original, String name, List<String> values) {
    Predicate<Statement.Assign> isOwn =
        assign -> assign.name().text().equals(name) && setsSwitch(assign);
    List<Statement.Assign> assignments = original.assignments().filter(isOwn).toList();
    List<String> lines = new ArrayList<>(List.of(text.split("\n", -1)));
    for (int i = 0; assignments.size() == values.size() && i < values.size(); i++) {
      Span line = assignments.get(i).span();
      lines.set(
          line.location().line() - 1,
          StringUtils.substringBefore(line.text(), '=') + "= " + values.get(i));
    }
    return String.join("\n", lines);
  }
}
