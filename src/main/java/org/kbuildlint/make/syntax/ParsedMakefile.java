package org.kbuildlint.make.syntax;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.make.shell.Invocation;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;

/** A parsed Makefile, and what its text says whatever the configuration. */
public final class ParsedMakefile {
  private static final SourceTree.Parser<ParsedMakefile> PARSER = ParsedMakefile::parse;

  private final String path;
  private final String source;
  private final List<Statement> topLevel;
  private final List<Statement> statements = new ArrayList<>();
  private final Supplier<NavigableMap<Integer, Statement>> byLine =
      Lazy.of(
          () ->
              statements()
                  .collect(
                      Collectors.toMap(
                          statement -> statement.span().location().line(),
                          statement -> statement,
                          (first, next) -> first,
                          TreeMap::new)));
  private final Supplier<List<MakeText>> comments = Lazy.of(this::findComments);
  private final Supplier<Set<String>> assignedNames = Lazy.of(this::findAssignedNames);

  private ParsedMakefile(String path, String source) {
    this.path = path;
    this.source = source;
    topLevel = new MakeParser(new LogicalLines(path, source, null)).parse();
    collect(topLevel);
  }

  /** Never fails: a bad line is kept as such, and reported if a configuration reaches it. */
  public static ParsedMakefile parse(String path, String text) {
    return new ParsedMakefile(path, text);
  }

  /** A file of a tree, parsed once for all who ask. It is empty if the file cannot be read. */
  public static ParsedMakefile at(SourceTree tree, String path) {
    return tree.parsed(PARSER, path);
  }

  private void collect(List<Statement> block) {
    for (Statement statement : block) {
      statements.add(statement);
      if (statement.span() instanceof LogicalLine line && line.statement == null) {
        line.statement = statement;
      }
      if (statement instanceof Statement.Conditional conditional) {
        collect(conditional.then());
        collect(conditional.otherwise());
      }
    }
  }

  public String path() {
    return path;
  }

  /** The text that was parsed. */
  public String source() {
    return source;
  }

  /** The statements that stand in no conditional. */
  public List<Statement> topLevel() {
    return topLevel;
  }

  /** Every statement, in any branch of any conditional, in the order of the file. */
  public Stream<Statement> statements() {
    return statements.stream();
  }

  /** Those of one kind. */
  public <T extends Statement> Stream<T> all(Class<T> kind) {
    return statements().filter(kind::isInstance).map(kind::cast);
  }

  /** The statement that a line belongs to; for a line of a {@code define}, its assignment. */
  public Optional<Statement> statementAt(int line) {
    return Optional.ofNullable(byLine.get().floorEntry(line))
        .map(Map.Entry::getValue)
        .filter(
            statement ->
                line
                        <= statement.span().location().line()
                            + StringUtils.countMatches(statement.span().text(), '\n')
                    || statement.span() instanceof LogicalLine first
                        && line <= first.endOfDefinition);
  }

  /** The assignments, with those that hold for some targets alone. */
  public Stream<Statement.Assign> assignments() {
    return statements()
        .flatMap(
            statement ->
                statement instanceof Statement.TargetVariable variable
                    ? Stream.of(variable.assign())
                    : statement instanceof Statement.Assign assign
                        ? Stream.of(assign)
                        : Stream.empty());
  }

  /** The same, with those that the body of a {@code define} or the text of an eval would make. */
  public Stream<Statement.Assign> possibleAssignments() {
    Stream<String> held =
        Stream.concat(
            assignments().map(assign -> assign.value().text()).filter(body -> body.contains("\n")),
            textsWith("eval")
                .flatMap(text -> text.calls(Builtin.EVAL))
                .map(call -> call.arguments().get(0).outline(Map.of())));
    return Stream.concat(assignments(), held.flatMap(text -> parse(path, text).assignments()));
  }

  /** The assignments that would be made if the comment marks before them were taken away. */
  public Stream<Statement.Assign> commentedAssignments() {
    return comments().flatMap(comment -> parse(path, comment.text()).assignments());
  }

  /** The texts of its statements that hold a string. Most need then not be parsed. */
  public Stream<MakeText> textsWith(String part) {
    return (source.contains(part) ? statements() : Stream.<Statement>empty())
        .flatMap(statement -> statement.texts().stream())
        .filter(text -> text.text().contains(part));
  }

  /** Whether some statement reads or tests the variable by its plain name. */
  public boolean reads(String variable) {
    return source.contains(variable)
        && statements().flatMap(Statement::variables).anyMatch(variable::equals);
  }

  /** False only if no line could read one of the variables, or bring in lines that could. */
  public boolean mayRead(Set<String> variables) {
    return statements()
        .anyMatch(
            statement ->
                statement instanceof Statement.Include
                    || statement instanceof Statement.Conditional test
                        && test.right() == null
                        && !test.left().isLiteral()
                    || statement.variables().anyMatch(variables::contains)
                    || statement.texts().stream()
                        .flatMap(MakeText::nodes)
                        .anyMatch(
                            node ->
                                node instanceof Expr.Call
                                    || node instanceof Expr.Reference
                                        && node.variable().isEmpty()));
  }

  /** The variables that any line sets by their plain name, or that a recipe hands to a command. */
  public Set<String> assignedNames() {
    return assignedNames.get();
  }

  private Set<String> findAssignedNames() {
    Set<String> names = new HashSet<>();
    assignments().forEach(assign -> names.add(assign.name().text()));
    all(Statement.RecipeLine.class)
        .map(Statement.RecipeLine::command)
        .filter(command -> command.text().contains("="))
        .flatMap(command -> command.outlines(Map.of()))
        .flatMap(line -> Invocation.in(line).stream())
        .forEach(command -> command.settings().forEach(setting -> names.add(setting.name())));
    return names;
  }

  /** The text of each comment, without its marks. */
  public Stream<MakeText> comments() {
    return comments.get().stream();
  }

  private List<MakeText> findComments() {
    List<MakeText> found = new ArrayList<>();
    for (LogicalLines lines = new LogicalLines(path, source, null); lines.hasNext(); ) {
      String line = lines.next();
      String comment =
          StringUtils.stripStart(line.substring(LogicalLines.commentStart(line)), "# \t");
      if (!comment.isEmpty()) {
        found.add(new MakeText(comment));
      }
    }
    return found;
  }

  /** Whether the character at a place belongs to a comment. */
  public boolean isInComment(Location place) {
    return statementAt(place.line())
        .map(Statement::span)
        .map(
            span -> {
              String text = span.text();
              int lines = place.line() - span.location().line();
              int lineStart = lines == 0 ? 0 : StringUtils.ordinalIndexOf(text, "\n", lines) + 1;
              return (lines == 0 || lineStart > 0)
                  && lineStart + place.column() >= LogicalLines.commentStart(text);
            })
        .orElse(true);
  }
}
