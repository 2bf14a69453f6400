package org.kbuildlint.preprocessor;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.preprocessor.Branch.Content;

/** Puts the conditional directives of a file together, as they come. */
final class Nesting {
  private static final int MAX_DEPTH = 500;
  private static final int MAX_BRANCHES = 50_000;

  /** A branch whose end has not come yet. */
  private static final class Open {
    final List<Branch> earlier;
    final String directive;
    final Expr test;
    final int line;
    final int firstLine;
    final List<List<Branch>> nested = new ArrayList<>();
    Content content = Content.NOTHING;

    Open(List<Branch> earlier, String directive, Expr test, int line, int firstLine) {
      this.earlier = earlier;
      this.directive = directive;
      this.test = test;
      this.line = line;
      this.firstLine = firstLine;
    }

    List<Branch> closedAt(int endLine) {
      List<Content> inner = nested.stream().flatMap(List::stream).map(Branch::content).toList();
      Content whole =
          content == Content.COMPLAINT
              ? content
              : Stream.of(Content.CODE, Content.DEFINITIONS, Content.COMPLAINT)
                  .filter(kind -> kind == content || inner.contains(kind))
                  .findFirst()
                  .orElse(Content.NOTHING);
      earlier.add(
          new Branch(directive, test, line, firstLine, endLine, whole, List.copyOf(nested)));
      return earlier;
    }
  }

  private final Deque<Open> around = new ArrayDeque<>();
  private Open current = new Open(List.of(), "", Expr.Literal.ONE, 0, 1);
  private Optional<Outline.Flaw> flaw = Optional.empty();
  private int count;

  void holds(Content content) {
    if (content.compareTo(current.content) > 0) {
      current.content = content;
    }
  }

  void begin(String directive, Expr test, int line, int firstLine) {
    if (around.size() == MAX_DEPTH) {
      fail(line, "conditionals are nested more than " + MAX_DEPTH + " deep");
    } else if (hasRoom(line)) {
      around.push(current);
      current = new Open(new ArrayList<>(2), directive, test, line, firstLine);
    }
  }

  void turn(String directive, Expr test, int line, int firstLine) {
    String keyword = directive.split(" ", 2)[0];
    if (around.isEmpty()) {
      fail(line, "this " + keyword + " has no #if");
    } else if (current.directive.equals("#else")) {
      fail(line, "this " + keyword + " follows an #else");
    } else if (hasRoom(line)) {
      current = new Open(current.closedAt(line), directive, test, line, firstLine);
    }
  }

  void end(int line) {
    if (around.isEmpty()) {
      fail(line, "this #endif has no #if");
    } else if (flaw.isEmpty()) {
      List<Branch> branches = List.copyOf(current.closedAt(line));
      current = around.pop();
      current.nested.add(branches);
    }
  }

  private boolean hasRoom(int line) {
    if (++count > MAX_BRANCHES) {
      fail(line, "the file has more than " + MAX_BRANCHES + " conditional blocks");
    }
    return flaw.isEmpty();
  }

  /** The first flaw is kept, since the others may follow from it. */
  void fail(int line, String reason) {
    flaw = flaw.or(() -> Optional.of(new Outline.Flaw(line, reason)));
  }

  /** Call it at the end of the file. */
  List<List<Branch>> finish() {
    if (!around.isEmpty()) {
      fail(current.line, "this conditional has no #endif");
    }
    return flaw.isPresent() ? List.of() : List.copyOf(current.nested);
  }

  Optional<Outline.Flaw> flaw() {
    return flaw;
  }
}
