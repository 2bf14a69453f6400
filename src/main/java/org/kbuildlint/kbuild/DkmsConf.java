package org.kbuildlint.kbuild;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.dialect.ShellWords;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * What a {@code dkms.conf} says about the build of its folder.
 *
 * @param commands those that are run to build, or before it
 * @param patches the files that are applied first
 */
record DkmsConf(List<List<String>> commands, List<String> patches) {
  private static final Pattern SETTING = Pattern.compile("(?s)(\\w++)(?:\\[[^]]*+])?\\+?=(.*+)");
  private static final Pattern REFERENCE = Pattern.compile("\\$\\{(\\w++)}|\\$(\\w++)");
  private static final Pattern BUILD_FOLDER =
      Pattern.compile("\\$\\{?dkms_tree}?/[^/\\s]++/[^/\\s]++/build");
  private static final int MAX_VALUE = 10_000;

  /** A folder without the file has one that says nothing. */
  static DkmsConf of(SourceTree tree, String folder) {
    String place = MakePaths.absolute(folder);
    Map<String, String> values =
        new HashMap<>(
            Map.of("PWD", place, "kernel_source_dir", MakePaths.KERNEL, "source_tree", "/usr/src"));
    DkmsConf conf = new DkmsConf(new ArrayList<>(), new ArrayList<>());
    String text =
        tree.textOrEmpty(TreePaths.join(folder, "dkms.conf"))
            + "\n"
            + tree.textOrEmpty(TreePaths.join(folder, "dkms.conf.in"));
    for (List<String> command : ShellWords.commandsIn(text)) {
      for (Matcher setting : command.stream().map(SETTING::matcher).toList()) {
        if (setting.matches()) {
          String value = expanded(setting.group(2), values, place);
          values.put(setting.group(1), value);
          if (setting.group(1).matches("MAKE|PRE_BUILD|POST_ADD")) {
            conf.commands.addAll(ShellWords.commandsIn(value));
          } else if (setting.group(1).equals("PATCH")) {
            conf.patches.add(TreePaths.join(folder, "patches/" + value));
          }
        }
      }
    }
    return conf;
  }

  private static String expanded(String text, Map<String, String> values, String place) {
    String value =
        REFERENCE
            .matcher(text)
            .replaceAll(
                match ->
                    Matcher.quoteReplacement(
                        values.getOrDefault(
                            match.group(match.group(1) != null ? 1 : 2), match.group())));
    String sources = "/usr/src/" + values.get("PACKAGE_NAME") + "-" + values.get("PACKAGE_VERSION");
    return value.length() > MAX_VALUE
        ? ""
        : BUILD_FOLDER
            .matcher(value.replace(sources, place))
            .replaceAll(Matcher.quoteReplacement(place));
  }

  /** The variables that each of its commands gives to make. */
  List<Map<String, String>> makeVariables() {
    List<Map<String, String>> all = new ArrayList<>();
    for (List<String> command : commands) {
      if (command.contains("make")) {
        Map<String, String> variables = new TreeMap<>();
        command.stream()
            .map(SETTING::matcher)
            .filter(Matcher::matches)
            .forEach(setting -> variables.put(setting.group(1), setting.group(2)));
        all.add(variables);
      }
    }
    return all;
  }
}
