package org.kbuildlint.make;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.Builtin;
import org.kbuildlint.make.value.Positions;
import org.kbuildlint.make.value.StemPattern;
import org.kbuildlint.make.value.Trail;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Value;
import org.kbuildlint.make.value.ValueReader;
import org.kbuildlint.make.value.Word;

/** The functions that work on their expanded arguments. Most take a list a word at a time. */
final class TextFunctions {
  private static final int MAX_EXACT_GUESSES = 16;

  private final Expander expander;
  private final ValueReader views;
  private final Unknowns unknowns;

  TextFunctions(Expander expander) {
    this.expander = expander;
    this.views = expander.views;
    this.unknowns = expander.unknowns;
  }

  Value apply(Builtin function, List<Value> arguments, Context context) {
    Value first = arguments.get(0);
    Value last = arguments.get(arguments.size() - 1);
    return switch (function) {
      case SUBST -> withTwo(arguments, context, (from, to) -> subst(from, to, last, context));
      case PATSUBST ->
          withTwo(arguments, context, (from, to) -> patsubst(StemPattern.of(from), to, last));
      case WORDLIST -> withTwo(arguments, context, (from, to) -> slice(from, to, last));
      case JOIN -> withTwo(arguments, context, TextFunctions::join);
      case WORD ->
          expander.forEachText(
              first, context, (position, inner) -> slice(position, position, last));
      case FINDSTRING ->
          expander.forEachText(first, context, (needle, inner) -> find(needle, last, inner));
      case ADDPREFIX ->
          expander.forEachText(first, context, (prefix, inner) -> map(last, word -> prefix + word));
      case ADDSUFFIX ->
          expander.forEachText(first, context, (suffix, inner) -> map(last, word -> word + suffix));
      case FILTER, FILTER_OUT -> filter(views.words(first), last, function == Builtin.FILTER);
      case STRIP -> Value.ofWords(views.words(first));
      case SORT -> sort(first);
      case FIRSTWORD -> slice("1", "1", first);
      case LASTWORD -> Positions.last(views.words(first), expander.budget);
      case WORDS ->
          hasUnknown(first)
              ? unknownLike(first)
              : Positions.count(views.words(first), unknowns, expander.budget);
      case DIR ->
          map(
              first,
              word ->
                  word.indexOf('/') < 0 && !Unknowns.isIn(word)
                      ? "./"
                      : cut(word, 0, word.lastIndexOf('/') + 1));
      case NOTDIR -> map(first, word -> word.substring(word.lastIndexOf('/') + 1));
      case BASENAME -> map(first, word -> word.substring(0, suffixAt(word)));
      case SUFFIX -> map(first, word -> cut(word, suffixAt(word), word.length()));
      case ABSPATH -> map(first, expander.host::absolute);
      case REALPATH -> map(wildcard(first), expander.host::absolute);
      case WILDCARD -> wildcard(first);
      default -> throw new IllegalArgumentException(function.toString());
    };
  }

  private Value withTwo(
      List<Value> arguments, Context context, BiFunction<String, String, Value> work) {
    return expander.forEachText(
        arguments.get(0),
        context,
        (first, inner) ->
            expander.forEachText(
                arguments.get(1), inner, (second, innermost) -> work.apply(first, second)));
  }

  private Value map(Value list, UnaryOperator<String> change) {
    List<Word> changed = new ArrayList<>();
    for (Word word : views.words(list)) {
      String text = change.apply(word.text());
      expander.budget.spend(1 + text.length() / 16);
      if (text.equals(word.text())) {
        changed.add(word);
        continue;
      }
      for (String piece : Word.split(text)) {
        changed.add(word.withText(piece));
      }
    }
    return Value.ofWords(changed);
  }

  /** A part of a word. If the cut may really lie in an unknown piece, the part is unknown too. */
  private String cut(String word, int start, int end) {
    String beyond = start == 0 ? word.substring(end) : start == word.length() ? word : "";
    return word.substring(start, end)
        + (Unknowns.isIn(beyond) ? unknowns.create(unknowns.reasonFor(word)) : "");
  }

  private static int suffixAt(String word) {
    int dot = word.lastIndexOf('.');
    return dot > word.lastIndexOf('/') ? dot : word.length();
  }

  private boolean hasUnknown(Value value) {
    return views.words(value).stream().anyMatch(word -> Unknowns.isIn(word.text()));
  }

  private Value unknownLike(Value value) {
    return Value.of(
        unknowns.create(
            unknowns.reasonFor(
                views.words(value).stream().map(Word::text).collect(Collectors.joining()))));
  }

  private Value subst(String from, String to, Value text, Context context) {
    if (Unknowns.isIn(from)) {
      return Value.of(unknowns.create(unknowns.reasonFor(from)));
    }
    String description = "subst " + from + "," + to;
    Function<String, List<String>> inPiece = value -> List.of(value.replace(from, to));
    // Taking the quotes off a string leaves what is inside as it was.
    UnaryOperator<String> change =
        old ->
            from.isEmpty()
                ? old + to
                : replace(
                    from.equals("\"") ? old : unknowns.withEachChanged(old, description, inPiece),
                    from,
                    to);

    boolean wordwise = !from.isEmpty() && !Word.hasBlank(from) && !(text instanceof Value.Text);
    return wordwise
        ? map(text, change)
        : expander.forEachText(text, context, (whole, inner) -> Value.of(change.apply(whole)));
  }

  private String replace(String text, String from, String to) {
    for (int at = text.indexOf(from); at >= 0; at = text.indexOf(from, at + from.length())) {
      expander.budget.spend(1 + to.length() / 4);
    }
    return text.replace(from, to);
  }

  private Value patsubst(StemPattern from, String to, Value list) {
    StemPattern replacement = StemPattern.of(to);
    return map(
        list,
        word -> {
          String stem = from.stemOf(word);
          if (stem != null) {
            return from.hasStem() ? replacement.with(stem) : to;
          }
          boolean isOpen =
              from.mayMatch(word) && !(unknowns.isBindable(word) && from.prefix().equals("\""));
          if (!isOpen) {
            return word;
          }
          // Whoever changes the suffix of a command's words expects them to have it.
          String piece = unknowns.create(unknowns.reasonFor(word + from.with("")));
          return from.afterStem().startsWith(".") && !word.contains(".")
              ? replacement.with(piece)
              : piece;
        });
  }

  private Value slice(String from, String to, Value list) {
    if (!from.strip().matches("\\d{1,9}") || !to.strip().matches("\\d{1,9}")) {
      return Value.of(unknowns.create("a word's position is no plain number"));
    }
    int first = Integer.parseInt(from.strip());
    int last = Integer.parseInt(to.strip());
    List<Word> words = views.words(list);
    if (!hasUnknown(list)) {
      return Positions.slice(words, first, last, expander.budget);
    }
    // An unknown piece may be several words.
    List<Word> texts = views.texts(list, Condition.TRUE);
    if (!texts.stream().allMatch(text -> unknowns.isBindable(text.text()))) {
      return first > 1 ? unknownLike(list) : Positions.slice(words, first, last, expander.budget);
    }
    Function<String, List<String>> cut =
        text ->
            List.of(
                Word.split(text).stream()
                    .limit(last)
                    .skip(Math.max(0, first - 1))
                    .collect(Collectors.joining(" ")));
    return Value.cases(
        texts.stream()
            .map(
                text ->
                    new Value.Case(
                        text.condition(),
                        Value.of(
                            unknowns.changed(text.text(), "words " + first + "-" + last, cut))))
            .toList());
  }

  private static Value join(String left, String right) {
    List<String> lefts = Word.split(left);
    List<String> rights = Word.split(right);
    return Value.of(
        IntStream.range(0, Math.max(lefts.size(), rights.size()))
            .mapToObj(
                i ->
                    (i < lefts.size() ? lefts.get(i) : "")
                        + (i < rights.size() ? rights.get(i) : ""))
            .collect(Collectors.joining(" ")));
  }

  private Value find(String needle, Value haystack, Context context) {
    Condition found = Condition.FALSE;
    Condition open = Condition.FALSE;
    for (Word piece :
        Word.hasBlank(needle)
            ? views.texts(haystack, context.condition())
            : views.words(haystack)) {
      expander.budget.spend(1);
      if (piece.text().contains(needle)) {
        found = found.or(piece.condition());
      } else if (Unknowns.isIn(piece.text()) || Unknowns.isIn(needle)) {
        open = open.or(piece.condition());
      }
    }
    return Value.of(needle).when(open.isFalse() ? found : found.or(open.and(unknowns.newProbe())));
  }

  private Value filter(List<Word> patterns, Value list, boolean keepsMatches) {
    Map<String, Condition> plain = new HashMap<>();
    Map<StemPattern, Condition> open = new LinkedHashMap<>();
    for (Word pattern : patterns) {
      StemPattern parsed = StemPattern.of(pattern.text());
      if (parsed.hasStem() || Unknowns.isIn(pattern.text())) {
        open.merge(parsed, pattern.condition(), Condition::or);
      } else {
        plain.merge(parsed.prefix(), pattern.condition(), Condition::or);
      }
    }
    List<Word> words = views.words(list);
    // A test of its own for each unknown pair of two long lists would make conditions explode.
    Condition guess =
        words.size() + patterns.size() > MAX_EXACT_GUESSES
                && (hasUnknown(list)
                    || patterns.stream().anyMatch(pattern -> Unknowns.isIn(pattern.text())))
            ? unknowns.newProbe()
            : null;
    Map<String, Integer> counts = new HashMap<>();
    words.forEach(word -> counts.merge(word.text(), 1, Integer::sum));
    List<Word> kept = new ArrayList<>();
    for (Word word : words) {
      Condition matches = plain.getOrDefault(word.text(), Condition.FALSE);
      if (Unknowns.isIn(word.text())) {
        for (var pattern : plain.entrySet()) {
          Condition match = match(new StemPattern(pattern.getKey(), null), word.text(), guess);
          matches = matches.or(pattern.getValue().and(match));
        }
      }
      for (var pattern : open.entrySet()) {
        Condition match = match(pattern.getKey(), word.text(), guess);
        matches = matches.or(pattern.getValue().and(match));
        // An unknown word is one text at a time. Saying so keeps the result's texts few.
        if (!pattern.getKey().hasStem()
            && guess == null
            && counts.getOrDefault(word.text(), 0) == 1
            && word.condition().isTrue()) {
          pattern.setValue(pattern.getValue().andNot(match));
        }
      }
      expander.budget.spend(1 + open.size());
      Word result = word.when(keepsMatches ? matches : matches.not());
      if (!result.condition().isFalse()) {
        kept.add(result);
      }
    }
    return Value.ofWords(kept);
  }

  /** Where unknown text leaves it open, the guess decides, if there is one. */
  private Condition match(StemPattern pattern, String word, @Nullable Condition guess) {
    if (pattern.stemOf(word) != null || !pattern.mayMatch(word)) {
      return Condition.of(pattern.stemOf(word) != null);
    }
    return guess != null
        ? guess
        : pattern.hasStem() ? unknowns.newProbe() : unknowns.equal(pattern.prefix(), word);
  }

  private Value sort(Value list) {
    SortedMap<String, Word> sorted = new TreeMap<>();
    for (Word word : views.words(list)) {
      sorted.merge(
          word.text(),
          word,
          (first, next) ->
              new Word(
                  first.text(),
                  first.condition().or(next.condition()),
                  Trail.merged(first.trail(), next.trail())));
    }
    expander.budget.spend(sorted.size());
    return Value.ofWords(List.copyOf(sorted.values()));
  }

  private Value wildcard(Value patterns) {
    FileNames files = new FileNames(expander);
    return Value.ofWords(
        views.words(patterns).stream()
            .flatMap(pattern -> files.wildcard(pattern).stream())
            .toList());
  }
}
