package org.kbuildlint.kbuild.folder;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.make.value.Word;

/**
 * A sub-make that a run starts.
 *
 * @param word what names the folder, and when it is entered
 */
public record Call(Node from, Word word, Callee callee, List<Word> goals, Purpose purpose) {
  /** The same with each word changed, as for another run's pieces and conditions. */
  public Call withWords(UnaryOperator<Word> change) {
    Map<String, List<Word>> variables = new TreeMap<>();
    callee
        .variables()
        .forEach((name, values) -> variables.put(name, values.stream().map(change).toList()));
    return new Call(
        from,
        word,
        callee instanceof OfMakefile makefile
            ? new OfMakefile(makefile.path, makefile.stage, variables)
            : new InFolder(callee.path(), variables),
        goals.stream().map(change).toList(),
        purpose);
  }

  /** What is started. */
  public sealed interface Callee {
    /** Those on the command line, each with its values. */
    Map<String, List<Word>> variables();

    /** The folder or the Makefile. */
    String path();
  }

  /** Kbuild's own script, which reads the Makefile of a folder. */
  record InFolder(String path, Map<String, List<Word>> variables) implements Callee {}

  /**
   * A Makefile that stands by itself.
   *
   * @param stage its {@code obj}, such as {@code spl}; empty if it is no stage of the build
   */
  record OfMakefile(String path, String stage, Map<String, List<Word>> variables)
      implements Callee {}

  /** What the caller wants of the folder. */
  public enum Purpose {
    /** A recipe names it. */
    PLAIN,
    /** A recipe names it, and links its {@code obj-y}. */
    PLAIN_BUILT_IN,
    /** It is in a list such as {@code lib-y}. */
    LISTED,
    /** It is in {@code subdir-y} or {@code subdir-m}, which link nothing. */
    VISITED,
    /** It is in a list of the top Makefile, which links its {@code obj-y}. */
    BUILT_IN,
    /** It is in {@code obj-y}, and so is linked if the caller is. */
    AS_CALLER,
    /** It is in {@code obj-m}. */
    MODULAR;

    public boolean isListed() {
      return this != PLAIN && this != PLAIN_BUILT_IN;
    }
  }
}
