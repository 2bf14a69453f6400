package org.kbuildlint.kbuild.project;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.source.TreePaths;

/** The files that Kbuild's build script reads before and after a folder's Makefile. */
record ScriptIncludes(List<String> before, List<String> after) {

  private static final List<String> USUAL =
      List.of("scripts/Kbuild.include", "scripts/Makefile.compiler");

  static ScriptIncludes of(Workspace workspace) {
    List<String> before = new ArrayList<>();
    List<String> after = new ArrayList<>();
    List<String> current = before;
    for (Statement.Include include :
        ParsedMakefile.at(workspace.tree, MakePaths.BUILD_SCRIPT)
            .all(Statement.Include.class)
            .toList()) {
      String path = MakePaths.pathOf(include.files().outline(KbuildText.valuesIn("")).strip());
      if (TreePaths.folderOf(path).equals("scripts") && !Unknowns.isIn(path)) {
        current.add(path);
      } else if (KbuildText.includesFoldersMakefile(include)) {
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
