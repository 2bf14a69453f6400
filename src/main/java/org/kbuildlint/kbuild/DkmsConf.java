package org.kbuildlint.kbuild;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.make.shell.Effect;
import org.kbuildlint.make.shell.Invocation;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * What a {@code dkms.conf} says about the build of its folder.
 *
 * @param commands those that are run to build, or before it
 * @param patches the files that are applied first
 */
record DkmsConf(List<Invocation> commands, List<String> patches) {
  private static final Set<String> COMMANDS = Set.of("MAKE", "PRE_BUILD", "POST_ADD");

  /**
   * Stands for the folder in which dkms keeps a copy of each package, as {@code
   * NAME/VERSION/build}.
   */
  private static final String DKMS_TREE = "/<dkms>";

  /** A folder without the file has one that says nothing. */
  static DkmsConf of(SourceTree tree, String folder) {
    String place = MakePaths.absolute(folder);
    String text =
        tree.textOrEmpty(TreePaths.join(folder, "dkms.conf"))
            + "\n"
            + tree.textOrEmpty(TreePaths.join(folder, "dkms.conf.in"));
    Map<String, String> given =
        Map.of(
            "PWD",
            place,
            "kernel_source_dir",
            MakePaths.KERNEL,
            "source_tree",
            "/usr/src",
            "dkms_tree",
            DKMS_TREE);
    Map<String, String> values = new HashMap<>();
    DkmsConf conf = new DkmsConf(new ArrayList<>(), new ArrayList<>());
    for (Invocation.Setting setting :
        Invocation.inSettings(text, given).stream()
            .flatMap(line -> line.settings().stream())
            .toList()) {
      String value = setting.value().text();
      values.put(setting.name(), value);
      if (COMMANDS.contains(setting.name())) {
        String sources =
            "/usr/src/" + values.get("PACKAGE_NAME") + "-" + values.get("PACKAGE_VERSION");
        conf.commands.addAll(
            Invocation.in(withOwnFolder(value.replace(sources, place), place), given));
      } else if (setting.name().equals("PATCH")) {
        conf.patches.add(TreePaths.join(folder, "patches/" + value));
      }
    }
    return conf;
  }

  private static String withOwnFolder(String command, String place) {
    String[] copies = StringUtils.substringsBetween(command, DKMS_TREE, "/build");
    return Stream.ofNullable(copies)
        .flatMap(Stream::of)
        .filter(copy -> !Word.hasBlank(copy))
        .reduce(command, (text, copy) -> text.replace(DKMS_TREE + copy + "/build", place));
  }

  /** The variables that each of its commands gives to make. */
  List<Map<String, String>> makeVariables() {
    return commands.stream()
        .filter(
            command ->
                command.words().stream().anyMatch(word -> Effect.MAKES.isProgram(word.text())))
        .<Map<String, String>>map(
            command ->
                command.settings().stream()
                    .collect(
                        Collectors.toMap(
                            Invocation.Setting::name,
                            setting -> setting.value().text(),
                            (first, last) -> last,
                            TreeMap::new)))
        .toList();
  }
}
