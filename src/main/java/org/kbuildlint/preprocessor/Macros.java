package org.kbuildlint.preprocessor;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * Expands the preprocessor's macros in a file's name. No {@code #if} is decided, so a macro has
 * each of its definitions in turn. Blanks are dropped.
 */
public final class Macros {
  /**
   * One text that the macros can give. A star stands for what is not known, and a word that could
   * have been a macro, but has no definition at hand, is kept between marks.
   */
  public record Expansion(String marked) {
    /** The text if those words are no macros. */
    public String literal() {
      return unmarked(marked);
    }

    /**
     * The text if they are. Those in capitals are suspected first, and a suffix is taken at its
     * word.
     */
    public String glob() {
      String glob = starred(word -> word.equals(word.toUpperCase(Locale.ROOT)));
      return glob.contains("*") ? glob : starred(word -> true);
    }

    /** The words that could have been macros, but for those that are called. */
    public Stream<String> undefinedNames() {
      return Stream.of(marked.split(OPEN, -1))
          .skip(1)
          .filter(piece -> !piece.contains(CLOSE + "("))
          .map(piece -> StringUtils.substringBefore(piece, CLOSE));
    }

    private String starred(Predicate<String> isMacro) {
      String[] pieces = marked.split(OPEN, -1);
      StringBuilder text = new StringBuilder(pieces[0]);
      for (int i = 1; i < pieces.length; i++) {
        String word = StringUtils.substringBefore(pieces[i], CLOSE);
        text.append(!pieces[i - 1].endsWith(".") && isMacro.test(word) ? "*" : word)
            .append(StringUtils.substringAfter(pieces[i], CLOSE));
      }
      return text.toString();
    }
  }

  /** What follows the name in a {@code #define}. Only a function-like macro has parameters. */
  private record Definition(Optional<List<String>> parameters, List<String> body) {
    static Definition parse(String text) {
      int close = text.startsWith("(") ? text.indexOf(')') : -1;
      return new Definition(
          Optional.of(close)
              .filter(end -> end > 0)
              .map(end -> List.of(StringUtils.deleteWhitespace(text.substring(1, end)).split(","))),
          CLexer.tokensOf(text.substring(close + 1)));
    }
  }

  private static final String OPEN = "\u0001";
  private static final String CLOSE = "\u0002";

  /** Starts the token that follows a macro's replacement, after which it may be expanded again. */
  private static final String END_OF = "\u0003";

  private static final int MAX_STEPS = 100_000;
  private static final int MAX_NESTING = 100;

  private final Function<String, List<String>> definitions;
  private final Deque<Map<String, String>> untried = new ArrayDeque<>(List.of(Map.of()));
  private final Set<String> expanding = new HashSet<>();
  private Map<String, String> chosen = new HashMap<>();
  private int steps;

  private Macros(Function<String, List<String>> definitions) {
    this.definitions = definitions;
  }

  /** {@code definitions} gives what follows a name in each of its {@code #define} lines. */
  public static Set<Expansion> expand(String text, Function<String, List<String>> definitions) {
    Macros macros = new Macros(definitions);
    Set<Expansion> expansions = new LinkedHashSet<>();
    while (!macros.untried.isEmpty()) {
      macros.chosen = new HashMap<>(macros.untried.pop());
      String expanded = String.join("", macros.expand(CLexer.tokensOf(text), 0));
      if (macros.steps > MAX_STEPS) {
        expansions.add(new Expansion("*"));
        break;
      }
      expansions.add(new Expansion(expanded));
    }
    return expansions;
  }

  private static String unmarked(String text) {
    return text.replace(OPEN, "").replace(CLOSE, "");
  }

  private List<String> expand(List<String> tokens, int nesting) {
    steps += nesting > MAX_NESTING ? MAX_STEPS : 0;
    List<String> output = new ArrayList<>();
    Deque<String> input = new ArrayDeque<>(tokens);
    while (hasToken(input) && ++steps <= MAX_STEPS) {
      String token = input.pop();
      String name = unmarked(token);
      boolean mayBeMacro =
          Character.isJavaIdentifierStart(name.charAt(0))
              && name.chars().allMatch(Character::isJavaIdentifierPart)
              && !expanding.contains(name);
      Optional<Definition> macro = mayBeMacro ? definitionOf(name) : Optional.empty();
      if (macro.isEmpty()) {
        output.add(mayBeMacro && token.equals(name) ? OPEN + name + CLOSE : token);
      } else if (macro.get().parameters.isEmpty() || hasToken(input) && input.peek().equals("(")) {
        List<String> replacement =
            substitute(macro.get().body, argumentsOf(macro.get(), input), nesting);
        expanding.add(name);
        input.push(END_OF + name);
        for (int i = replacement.size() - 1; i >= 0; i--) {
          input.push(replacement.get(i));
        }
      } else {
        output.add(token);
      }
    }
    return output;
  }

  private boolean hasToken(Deque<String> input) {
    while (!input.isEmpty() && input.peek().startsWith(END_OF)) {
      expanding.remove(input.pop().substring(END_OF.length()));
    }
    return !input.isEmpty();
  }

  /** The first time that a macro comes up, its other definitions are left for later rounds. */
  private Optional<Definition> definitionOf(String name) {
    if (!chosen.containsKey(name)) {
      for (String text : definitions.apply(name)) {
        if (chosen.containsKey(name)) {
          untried.add(Map.copyOf(chosen));
        }
        chosen.put(name, text);
      }
    }
    return Optional.ofNullable(chosen.get(name)).map(Definition::parse);
  }

  /** Takes the arguments off the input, and gives them by parameter. */
  private Map<String, List<String>> argumentsOf(Definition macro, Deque<String> input) {
    List<String> names =
        macro.parameters.orElse(List.of()).stream()
            .map(name -> name.equals("...") ? "__VA_ARGS__" : name.replace("...", ""))
            .toList();
    Map<String, List<String>> arguments = new HashMap<>();
    names.forEach(name -> arguments.put(name, new ArrayList<>()));
    for (int depth = 0, index = 0; !names.isEmpty() && hasToken(input); steps++) {
      String token = input.pop();
      if (token.equals(")") && --depth == 0) {
        break;
      } else if (token.equals(",") && depth == 1 && index < names.size() - 1) {
        index++;
      } else if (!token.equals("(") || depth++ > 0) {
        arguments.computeIfAbsent(names.get(index), absent -> new ArrayList<>()).add(token);
      }
    }
    return arguments;
  }

  /** An argument is expanded first, unless it is pasted or made a string. */
  private List<String> substitute(
      List<String> body, Map<String, List<String>> arguments, int nesting) {
    List<String> result = new ArrayList<>();
    for (int i = 0; i < body.size() && steps <= MAX_STEPS; i++) {
      String token = body.get(i);
      String next = i + 1 < body.size() ? body.get(i + 1) : "";
      boolean followsPaste = i > 0 && body.get(i - 1).equals("##");
      List<String> piece = arguments.getOrDefault(token, List.of(token));
      if (token.equals("##")) {
        continue;
      } else if (token.equals("#") && arguments.containsKey(next)) {
        piece = List.of(arguments.get(next).stream().collect(Collectors.joining("", "\"", "\"")));
        i++;
      } else if (arguments.containsKey(token) && !followsPaste && !next.equals("##")) {
        piece = expand(piece, nesting + 1);
      }
      int joint = result.size();
      result.addAll(piece);
      steps += piece.stream().mapToInt(String::length).sum();
      if (followsPaste && joint > 0 && !piece.isEmpty()) {
        String right = result.remove(joint);
        result.set(joint - 1, result.get(joint - 1) + right);
      }
    }
    return result;
  }
}
