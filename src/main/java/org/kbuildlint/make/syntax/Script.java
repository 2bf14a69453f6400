package org.kbuildlint.make.syntax;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.source.Lazy;

/** A parsed Makefile. */
public final class Script {
  private static final Pattern PASSED_VARIABLE =
      Pattern.compile("(?<![\\w$-])([A-Za-z_][\\w-]*+)=");

  public final List<Statement> statements;
  private final String path;
  private final Supplier<Set<String>> assignedNames = Lazy.of(this::findAssignedNames);

  private Script(String path, List<Statement> statements) {
    this.path = path;
    this.statements = statements;
  }

  /** Never fails: a bad line is kept as such, and reported if a configuration reaches it. */
  public static Script parse(String path, String text) {
    return new Script(path, new MakeParser(new LogicalLines(path, text, null)).parse());
  }

  public String path() {
    return path;
  }

  /** The variables that any line sets by their plain name, or that a recipe hands to a command. */
  public Set<String> assignedNames() {
    return assignedNames.get();
  }

  private Set<String> findAssignedNames() {
    Set<String> names = new HashSet<>();
    forEach(
        statements,
        statement -> {
          if (statement instanceof Statement.Assign assign) {
            names.add(assign.name().text());
          } else if (statement instanceof Statement.TargetVariable variable) {
            names.add(variable.assign().name().text());
          } else if (statement instanceof Statement.RecipeLine line) {
            PASSED_VARIABLE
                .matcher(line.command().text())
                .results()
                .forEach(match -> names.add(match.group(1)));
          }
        });
    return names;
  }

  /** False only if no line could read one of the variables, or bring in lines that could. */
  public boolean mayRead(Set<String> variables) {
    return spans().anyMatch(span -> mayRead(span.text(), variables));
  }

  private static boolean mayRead(String line, Set<String> variables) {
    for (int dollar = line.indexOf('$'); dollar >= 0; dollar = line.indexOf('$', dollar + 1)) {
      int end = dollar + 2;
      while (end < line.length()
          && (Character.isLetterOrDigit(line.charAt(end))
              || line.charAt(end) == '_'
              || line.charAt(end) == '-')) {
        end++;
      }
      // Anything but a plain reference, such as a call or a computed name, could lead anywhere.
      if (end >= line.length()
          || line.charAt(end) != ')'
          || variables.contains(line.substring(dollar + 2, end))) {
        return true;
      }
    }
    return line.contains("include") || line.contains("def");
  }

  /** The text of a rule's two sides, unexpanded. */
  public record RuleText(Span span, String targets, String prerequisites) {}

  /** The rules that are not static pattern rules, whatever conditionals they stand in. */
  public List<RuleText> ruleTexts() {
    List<RuleText> rules = new ArrayList<>();
    forEach(
        statements,
        statement -> {
          if (statement instanceof Statement.RuleHead head && head.pattern() == null) {
            rules.add(
                new RuleText(head.span(), head.targets().text(), head.prerequisites().text()));
          }
        });
    return rules;
  }

  /** Each statement that stands in no conditional, or in any branch of one. */
  public Stream<Span> spans() {
    Stream.Builder<Span> spans = Stream.builder();
    forEach(statements, statement -> spans.add(statement.span()));
    return spans.build();
  }

  /** The lines of recipes, and the {@code cmd_} variables that Kbuild runs as such. */
  public Stream<Span> recipeSpans() {
    Stream.Builder<Span> spans = Stream.builder();
    forEach(
        statements,
        statement -> {
          if (statement instanceof Statement.RecipeLine
              || statement instanceof Statement.Assign assign
                  && assign.name().text().startsWith("cmd_")) {
            spans.add(statement.span());
          }
        });
    return spans.build();
  }

  private static void forEach(List<Statement> block, Consumer<Statement> visitor) {
    for (Statement statement : block) {
      visitor.accept(statement);
      if (statement instanceof Statement.Conditional conditional) {
        forEach(conditional.then(), visitor);
        forEach(conditional.otherwise(), visitor);
      }
    }
  }
}
