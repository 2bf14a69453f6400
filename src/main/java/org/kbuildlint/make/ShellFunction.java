package org.kbuildlint.make;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.shell.Effect;
import org.kbuildlint.make.shell.Shell;
import org.kbuildlint.make.shell.ShellEnvironment;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.value.Probe;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Value;

/** {@code $(shell)}: the output of a command that only works on text and the tree, else unknown. */
final class ShellFunction implements ShellEnvironment {

  private final Expander expander;
  private final Unknowns unknowns;
  private final Host host;

  ShellFunction(Expander expander) {
    this.expander = expander;
    this.unknowns = expander.unknowns;
    this.host = expander.host;
  }

  /** A look at the literal text spares expanding the flags of each compiler probe. */
  Value call(Expr command, Context context) {
    if (context.time() == Context.NOW && context.site() != null && placesFiles(command)) {
      expander.interpreter.placings.add(
          new Interpreter.Placing(command, expander.variables.frozen(context)));
    }
    List<Expr> parts = command.parts();
    String outline =
        IntStream.range(0, parts.size())
            .mapToObj(
                i -> parts.get(i) instanceof Expr.Literal literal ? literal.text() : placeholder(i))
            .collect(Collectors.joining());
    if (Shell.outputsOf(outline, this).isEmpty()) {
      return unknown();
    }
    String heeded = Shell.heededTextOf(outline);
    List<Value> values = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      boolean matters = parts.get(i) instanceof Expr.Literal || heeded.contains(placeholder(i));
      values.add(matters ? expander.expand(parts.get(i), context) : Value.of(Unknowns.ANYTHING));
    }
    Value text = Value.glued(values);
    return expander.forEachText(
        expander.views.hasTooManyTexts(text) ? Value.of(outline) : text,
        context,
        (line, inner) -> {
          expander.budget.spend(1 + line.length());
          return Shell.outputsOf(line, this).map(this::valueOf).orElseGet(this::unknown);
        });
  }

  static boolean placesFiles(Expr command) {
    return Effect.PLACES.isNamedIn(command.outline(Map.of()));
  }

  private static String placeholder(int position) {
    return Unknowns.ANYTHING + position + Unknowns.ANYTHING;
  }

  private Value unknown() {
    return Value.of(unknowns.create("it comes from $(shell)"));
  }

  /** Units that a guess lets through may be built, but are not held against anyone. */
  private Value valueOf(List<Shell.Output> outputs) {
    if (outputs.stream().anyMatch(output -> output.text().contains(Unknowns.ANYTHING))) {
      return unknown();
    }
    List<Value.Case> cases = new ArrayList<>();
    for (Shell.Output output : outputs) {
      boolean isDoubtful =
          host.lists().listsSomething(output.text())
              && output.condition().atoms().stream().anyMatch(Probe.class::isInstance);
      cases.add(
          new Value.Case(
              output.condition().and(isDoubtful ? host.perhaps() : Condition.TRUE),
              Value.of(output.text())));
    }
    return Value.cases(cases);
  }

  @Override
  public String folder() {
    return host.absolute(".");
  }

  /** What is absent now may have been made by the time that the command runs. */
  @Override
  public Condition has(String path, FileTest kind) {
    Optional<List<String>> found = isKnown(path) ? host.glob(path) : Optional.empty();
    if (found.isEmpty() || found.get().isEmpty()) {
      return found.isEmpty() ? guess() : host.perhaps();
    }
    boolean isFolder = !host.glob(path + "/").orElse(List.of()).isEmpty();
    return Condition.of(kind == FileTest.ANY || isFolder == (kind == FileTest.FOLDER));
  }

  /** The build machine most likely has a folder that we cannot see, so its lack proves nothing. */
  @Override
  public Condition canEnter(String folder) {
    Condition isThere = has(folder, FileTest.FOLDER);
    return isKnown(folder) && host.glob(folder).isPresent()
        ? isThere
        : isThere.or(host.perhaps().not());
  }

  @Override
  public Optional<String> realPath(String path) {
    return isKnown(path) ? host.realPath(path) : Optional.empty();
  }

  @Override
  public boolean isKnown(String text) {
    return !Unknowns.isIn(text);
  }

  @Override
  public Condition equal(String left, String right) {
    return unknowns.equal(left, right);
  }

  @Override
  public Condition guess() {
    return unknowns.newProbe();
  }

  @Override
  public String translated(String text, String change, UnaryOperator<String> work) {
    return work.apply(unknowns.withEachChanged(text, change, value -> List.of(work.apply(value))));
  }

  @Override
  public String changed(String text, String change, UnaryOperator<String> work) {
    return unknowns.changed(text, change, value -> List.of(work.apply(value)));
  }
}
