package org.kbuildlint.analysis.change;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.syntax.Statement;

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
        || name.contains("-")) {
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
   * The earlier value of each switch that has been edited, in the Makefiles that the later graph
   * still has.
   */
  public static Map<String, String> edited(Shipment before, Shipment after, BuildGraph later) {
    Map<String, String> earlier = new TreeMap<>();
    before
        .switches()
        .forEach(
            (key, text) -> {
              List<String> old = List.of(text.split(" ", -1));
              List<String> now =
                  after.switches().containsKey(key)
                      ? List.of(after.switches().get(key).split(" ", -1))
                      : List.of();
              if (!old.equals(now)
                  && later.scripts().containsKey(StringUtils.substringBeforeLast(key, " "))) {
                int first =
                    IntStream.range(0, old.size())
                        .filter(i -> i >= now.size() || !old.get(i).equals(now.get(i)))
                        .findFirst()
                        .orElse(old.size() - 1);
                earlier.put(StringUtils.substringAfterLast(key, " "), old.get(first));
              }
            });
    return earlier;
  }
}
