package org.kbuildlint.kbuild.project;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kbuild.dialect.NestedTrees;
import org.kbuildlint.kconfig.model.KconfigReader;
import org.kbuildlint.kconfig.syntax.Names;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.shell.Invocation;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.BuildFiles;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** What the files of out-of-tree modules declare and set. */
final class ModuleFiles {

  private ModuleFiles() {}

  /** The topmost Kconfig files. Those below them are theirs to source. */
  static List<KconfigReader.Root> kconfigRoots(SourceTree tree, Names names) {
    BuildFiles files =
        new BuildFiles() {
          @Override
          public String text(String path) throws IOException {
            return BuildFiles.bounded(tree, path);
          }

          /**
           * A module's Kconfig names its files as they would lie once it is copied into a kernel.
           */
          @Override
          public String storedAs(String path) {
            String rest = path;
            while (!tree.isFile(rest) && rest.indexOf('/') != rest.lastIndexOf('/')) {
              rest = rest.substring(rest.indexOf('/') + 1);
            }
            return tree.isFile(rest) ? rest : path;
          }
        };
    KconfigReader reader = new KconfigReader(tree, files, "", names);
    List<String> all =
        NestedTrees.filesBeside(tree)
            .filter(path -> TreePaths.nameOf(path).equals("Kconfig"))
            .toList();
    return all.stream()
        .filter(
            path ->
                all.stream()
                    .noneMatch(
                        other ->
                            !other.equals(path)
                                && TreePaths.isWithin(path, TreePaths.folderOf(other))))
        .map(path -> new KconfigReader.Root(reader, path))
        .toList();
  }

  /** The variables that any build file sets, be it one that Kbuild does not read. */
  static Stream<String> setVariables(SourceTree tree) {
    return NestedTrees.filesBeside(tree)
        .filter(
            path ->
                FileKind.of(path) == FileKind.MAKEFILE
                    || TreePaths.nameOf(path).startsWith("dkms.conf")
                    || !FileKind.isCode(path)
                        && TreePaths.withoutSuffix(TreePaths.nameOf(path)).endsWith("config"))
        .map(path -> ParsedMakefile.at(tree, path))
        .flatMap(
            script ->
                Stream.concat(
                    Stream.concat(script.possibleAssignments(), script.commentedAssignments())
                        .map(assign -> assign.name().text()),
                    settingsInText(script)));
  }

  /** A value or a comment may hold a command line, which sets variables too. */
  private static Stream<String> settingsInText(ParsedMakefile script) {
    return Stream.concat(script.textsWith("="), script.comments())
        .flatMap(text -> text.outlines(Map.of()))
        .flatMap(text -> Word.split(text).stream())
        .flatMap(
            word ->
                Invocation.Setting.of(
                    new Word(StringUtils.stripStart(word, "\"'"), Condition.TRUE, null))
                    .stream())
        .map(Invocation.Setting::name);
  }
}
