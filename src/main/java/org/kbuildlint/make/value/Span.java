package org.kbuildlint.make.value;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.PathWord;

/** The place of one statement of a Makefile, which may run over several lines. */
public interface Span {
  /** Stands for a file as a whole. */
  record WholeFile(String path) implements Span {
    @Override
    public Location location() {
      return Location.ofFile(path);
    }

    @Override
    public String text() {
      return "";
    }

    @Override
    public List<PathWord> words() {
      return List.of();
    }
  }

  static Span ofFile(String path) {
    return new WholeFile(path);
  }

  String path();

  /** The statement's first line. */
  Location location();

  /** The statement as it is written. */
  String text();

  /** The names and paths before its comment, each with its offset in {@link #text}. */
  List<PathWord> words();

  /**
   * Where the statement spells out a name. A word that is just that name wins over one such as
   * {@code $(obj)/NAME}, and that over a longer path which holds the name.
   */
  default Optional<Location> find(String name) {
    List<PathWord> words = name.isEmpty() || !text().contains(name) ? List.of() : words();
    String path = "/" + StringUtils.strip(name, "/") + "/";
    return Stream.<Predicate<String>>of(
            name::equals,
            word -> word.equals("/" + name) || word.equals("./" + name) || word.equals(name + "/"),
            word -> word.contains(name) && ("/" + word + "/").contains(path))
        .flatMap(fits -> words.stream().filter(word -> fits.test(word.text())))
        .findFirst()
        .map(word -> new PathWord(name, word.offset() + word.text().lastIndexOf(name)))
        .map(word -> word.locationIn(path(), text(), location().line()));
  }
}
