package org.kbuildlint.preprocessor;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.SourceTree;

/**
 * What the directives of a file say. Names that are defined are kept as their hash codes, since
 * Linux has millions; a collision only makes a name look defined.
 *
 * @param conditionals the outermost ones, each as its branches; none if the file has a flaw
 * @param inCode the uses of {@code IS_ENABLED} and its kin outside conditional directives
 * @param changed the names in a {@code #define} or an {@code #undef}
 * @param offered the names whose {@code #define} is commented out, or is made by a generator
 */
public record Outline(
    List<List<Branch>> conditionals,
    List<TestInCode> inCode,
    List<Include> includes,
    int[] changed,
    int[] offered,
    Optional<Flaw> flaw) {
  public static final SourceTree.Reader<Outline> READER = OutlineReader::read;

  /** A test in plain code. */
  public record TestInCode(MacroQuery probe, int line) {}

  /** Why the blocks of a file cannot be told. */
  public record Flaw(int line, String reason) {}

  /** A branch that the preprocessor has to take, or to pass over, on its way to a line. */
  public record Turn(Branch branch, boolean isTaken) {
    /** What has to hold for it. */
    public Expr test() {
      return isTaken ? branch.test() : Expr.not(branch.test());
    }
  }

  /** That of a file of the tree. One that cannot be read has a flaw. */
  public static Outline of(SourceTree tree, String path) {
    try {
      if (path.endsWith(".rs")) {
        List<List<Branch>> modules = tree.digest(RustFile.READER, path).conditionals();
        return new Outline(modules, List.of(), List.of(), new int[0], new int[0], Optional.empty());
      }
      return tree.digest(READER, path);
    } catch (IOException e) {
      return flawed(String.valueOf(e.getMessage()));
    }
  }

  /** Those of many files, which are read on all the cores. */
  public static SortedMap<String, Outline> ofAll(SourceTree tree, List<String> paths) {
    List<Outline> outlines = DeepStack.map(paths, path -> of(tree, path));
    SortedMap<String, Outline> byPath = new TreeMap<>();
    IntStream.range(0, paths.size()).forEach(i -> byPath.put(paths.get(i), outlines.get(i)));
    return byPath;
  }

  private static Outline flawed(String reason) {
    return new Outline(
        List.of(), List.of(), List.of(), new int[0], new int[0], Optional.of(new Flaw(0, reason)));
  }

  /** Every branch, outer ones first. */
  public List<Branch> branches() {
    List<Branch> all = new ArrayList<>();
    conditionals.forEach(all::addAll);
    for (int i = 0; i < all.size(); i++) {
      all.get(i).nested().forEach(all::addAll);
    }
    return all;
  }

  /** All that the file asks about macros. */
  public Stream<MacroQuery> probes() {
    return Stream.concat(
        branches().stream().flatMap(branch -> branch.test().probes()),
        inCode.stream().map(TestInCode::probe));
  }

  /** Those of some macros that it defines or undefines. */
  public Set<String> changedAmong(Set<String> macros) {
    return macros.stream().filter(this::changes).collect(Collectors.toSet());
  }

  public boolean changes(String macro) {
    int wanted = macro.hashCode();
    for (int hash : changed) {
      if (hash == wanted) {
        return true;
      }
    }
    return false;
  }

  /**
   * The turns that lead to a line, from the outside in. The directive that opens a block counts as
   * a line of that block.
   */
  public List<Turn> wayTo(int line) {
    List<Turn> way = new ArrayList<>();
    for (List<List<Branch>> level = conditionals; !level.isEmpty(); ) {
      List<List<Branch>> inner = List.of();
      for (List<Branch> branches : level) {
        if (line < branches.get(branches.size() - 1).endLine()) {
          for (int i = 0; i < branches.size() && branches.get(i).line() <= line; i++) {
            way.add(new Turn(branches.get(i), line < branches.get(i).endLine()));
            inner = branches.get(i).nested();
          }
          break;
        }
      }
      level = inner;
    }
    return way;
  }
}
