package org.kbuildlint.make.shell;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.TreePaths;

/** What a program does to the files of a tree. This is the one table of programs. */
public enum Effect {
  /** It prints its own words, a path or a fact about the machine, or only gives a status. */
  PRINTS(
      "echo printf test [ true false : exit set expr cd pwd dirname basename realpath readlink date uname"),
  /**
   * It reads, formats or removes files, or makes a folder. It neither compiles nor adds a source.
   */
  TIDIES("rm rmdir mkdir grep ctags etags tags indent clang-format cppcheck"),
  /** It gives files another name, or a second one. */
  PLACES("ln cp mv rsync install"),
  /** It makes the files that it is given. */
  CREATES("touch tee"),
  /** It may write files that its command line does not name. */
  UNPACKS("tar unzip patch git"),
  MAKES("make gmake oe_runmake " + Invocation.MAKE),
  /** Any other program, which may be a compiler or a generator. */
  UNKNOWN("");

  private static final Map<String, Effect> BY_PROGRAM = new HashMap<>();

  static {
    for (Effect effect : values()) {
      Word.split(effect.programs).forEach(program -> BY_PROGRAM.put(program, effect));
    }
  }

  private final String programs;

  Effect(String programs) {
    this.programs = programs;
  }

  /** That of a program, which may be named by its path, with these arguments. */
  static Effect of(String program, List<String> arguments) {
    String name = TreePaths.nameOf(program);
    String first = arguments.isEmpty() ? "" : arguments.get(0);
    boolean writesNothing =
        switch (name) {
          case "tar" ->
              !arguments.contains("--extract")
                  && !arguments.contains("-x")
                  && (first.startsWith("--") || !first.contains("x"));
          case "git" ->
              Collections.disjoint(
                  arguments, List.of("clone", "submodule", "apply", "am", "checkout"));
          default -> false;
        };
    return writesNothing ? UNKNOWN : BY_PROGRAM.getOrDefault(name, UNKNOWN);
  }

  /** Whether a word is the name or the path of such a program. */
  public boolean isProgram(String word) {
    return BY_PROGRAM.get(TreePaths.nameOf(StringUtils.stripStart(word, "@+-"))) == this;
  }

  /** Whether a text holds the name of such a program. It spares expanding most commands. */
  public boolean isNamedIn(String text) {
    return PathWord.in(text).stream().anyMatch(word -> isProgram(word.text()));
  }
}
