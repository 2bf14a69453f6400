package org.kbuildlint.kbuild.project;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.MakePaths;

/** The files that Kbuild's build script reads before and after a folder's Makefile. */
record ScriptIncludes(List<String> before, List<String> after) {
  private static final Pattern INCLUDE = Pattern.compile("(?m)^(?:-|s)?include[ \\t]++(.++)");
  private static final Pattern SCRIPT =
      Pattern.compile("(?:\\$\\(srctree\\)/)?(scripts/[\\w.-]++)\\s*+");
  private static final List<String> USUAL =
      List.of("scripts/Kbuild.include", "scripts/Makefile.compiler");

  static ScriptIncludes of(Workspace workspace) {
    List<String> before = new ArrayList<>();
    List<String> after = new ArrayList<>();
    List<String> current = before;
    for (Matcher include = INCLUDE.matcher(workspace.tree.textOrEmpty(MakePaths.BUILD_SCRIPT));
        include.find(); ) {
      Matcher script = SCRIPT.matcher(include.group(1));
      if (script.matches()) {
        current.add(script.group(1));
      } else if (include.group(1).matches("(?i).*(kbuild|makefile).*")) {
        current = after;
      }
    }
    return new ScriptIncludes(
        Stream.concat(
                workspace.dialect.prelude().stream(),
                (current == after ? before : USUAL).stream().filter(workspace::exists))
            .toList(),
        after.stream().filter(workspace::exists).toList());
  }
}
