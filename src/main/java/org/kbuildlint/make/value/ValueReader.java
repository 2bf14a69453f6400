package org.kbuildlint.make.value;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Value.Case;

/** The three ways to read a {@link Value}: as words, as whole texts, and as empty or not. */
public final class ValueReader {
  /** Past this many texts, a value is unknown. */
  static final int MAX_SPELLINGS = 256;

  /** One whole text of a value. */
  record Spelling(String text, Condition condition, @Nullable Trail trail, boolean takesPlace) {}

  private static final List<Spelling> BLANK =
      List.of(new Spelling("", Condition.TRUE, null, false));
  private static final List<Spelling> TOO_MANY = Collections.unmodifiableList(new ArrayList<>());

  private final Unknowns unknowns;
  private final Budget budget;
  private final UnaryOperator<Condition> asWritten;

  /** The function gives what is left of a condition with every switch as the tree sets it. */
  public ValueReader(Unknowns unknowns, Budget budget, UnaryOperator<Condition> asWritten) {
    this.asWritten = asWritten;
    this.unknowns = unknowns;
    this.budget = budget;
  }

  public List<Word> words(Value value) {
    if (value.words == null) {
      value.words = List.copyOf(findWords(value));
      // All runs share the texts of a Makefile, and none may pay for being the first to split one.
      budget.spend(value instanceof Value.Text ? 0 : value.words.size());
    }
    return value.words;
  }

  private List<Word> findWords(Value value) {
    List<Word> words = new ArrayList<>();
    if (value instanceof Value.Text text) {
      for (String word : Word.split(text.text)) {
        words.add(new Word(word, Condition.TRUE, null));
      }
    } else if (value instanceof Value.Marked marked) {
      for (Word word : words(marked.value)) {
        words.add(marked.site == null ? word : word.through(marked.site));
      }
    } else if (value instanceof Value.Cases cases) {
      for (Case one : cases.cases) {
        words = Interleaving.of(words, under(one.condition(), words(one.value())), budget);
      }
    } else if (value instanceof Value.Row row && row.spaced) {
      for (Value part : row.parts) {
        words.addAll(words(part));
      }
    } else {
      addGlued(words, ((Value.Row) value).parts);
    }
    return words;
  }

  public static List<Word> under(Condition condition, List<Word> words) {
    List<Word> kept = new ArrayList<>(words.size());
    for (Word word : words) {
      Word narrowed = word.when(condition);
      if (!narrowed.condition().isFalse()) {
        kept.add(narrowed);
      }
    }
    return kept;
  }

  /** Only the parts that touch with no literal blank between them have to be spelt out. */
  private void addGlued(List<Word> words, List<Value> parts) {
    List<Value> touching = new ArrayList<>();
    for (Value part : parts) {
      if (!(part instanceof Value.Text text) || !Word.hasBlank(text.text)) {
        touching.add(part);
        continue;
      }
      List<String> pieces = Word.split(text.text);
      for (int i = 0; i < pieces.size(); i++) {
        if (i > 0 || text.text.charAt(0) <= ' ') {
          flush(words, touching);
        }
        touching.add(Value.of(pieces.get(i)));
      }
      if (text.text.charAt(text.text.length() - 1) <= ' ') {
        flush(words, touching);
      }
    }
    flush(words, touching);
  }

  private void flush(List<Word> words, List<Value> touching) {
    if (touching.size() == 1) {
      words.addAll(words(touching.get(0)));
    } else if (!touching.isEmpty()) {
      Value whole = Value.glued(touching);
      List<Value> opened =
          hasTooManyTexts(whole)
              ? touching.stream().flatMap(ValueReader::opened).toList()
              : touching;
      if (opened.size() > touching.size()) {
        budget.spend(opened.size());
        touching.clear();
        addGlued(words, opened);
        return;
      }
      List<Word> glued = hasTooManyTexts(whole) ? ListEnds.glue(touching, this, budget) : List.of();
      for (Word text :
          glued.isEmpty() ? texts(withFewerSwitches(touching), Condition.TRUE) : List.<Word>of()) {
        glued =
            Interleaving.of(
                glued, Word.split(text.text()).stream().map(text::withText).toList(), budget);
      }
      words.addAll(glued);
    }
    touching.clear();
  }

  /**
   * The parts, glued. While that has too many texts, the widest part keeps only those that it has
   * with the switches as the tree sets them, and one unknown piece stands for the others.
   */
  private Value withFewerSwitches(List<Value> parts) {
    List<Value> fewer = new ArrayList<>(parts);
    Value whole = Value.glued(parts);
    if (hasTooManyTexts(whole)) {
      for (Value widest :
          parts.stream().sorted(Comparator.comparing(part -> -spellings(part).size())).toList()) {
        if (hasTooManyTexts(whole)) {
          fewer.replaceAll(part -> part == widest ? withoutSwitchedTexts(part) : part);
          whole = Value.glued(List.copyOf(fewer));
        }
      }
    }
    return whole;
  }

  private Value withoutSwitchedTexts(Value part) {
    List<Spelling> switched =
        spellings(part).stream().filter(one -> asWritten.apply(one.condition).isFalse()).toList();
    if (switched.size() < 2 || switched.stream().anyMatch(one -> Word.hasBlank(one.text))) {
      return part;
    }
    return Value.choice(
        switched.stream().map(Spelling::condition).reduce(Condition.FALSE, Condition::or),
        Value.of(unknowns.create("switches give it more than " + MAX_SPELLINGS + " spellings")),
        part);
  }

  /** The parts of a glued value, which may have literal blanks between them. */
  private static Stream<Value> opened(Value value) {
    if (value instanceof Value.Marked marked) {
      List<Value> parts = opened(marked.value).toList();
      return parts.size() == 1
          ? Stream.of(value)
          : parts.stream()
              .map(part -> part instanceof Value.Text ? part : part.through(marked.site, false));
    }
    return value instanceof Value.Row row && !row.spaced ? row.parts.stream() : Stream.of(value);
  }

  public boolean hasTooManyTexts(Value value) {
    return spellings(value) == TOO_MANY;
  }

  /** Every text that the value can be within a condition, which they divide among them. */
  public List<Word> texts(Value value, Condition within) {
    List<Spelling> spellings = spellings(value);
    if (spellings == TOO_MANY) {
      return List.of(
          new Word(
              unknowns.create("a value has more than " + MAX_SPELLINGS + " spellings"),
              within,
              null));
    }
    List<Word> texts = new ArrayList<>(spellings.size());
    for (Spelling spelling : spellings) {
      Condition condition = spelling.condition.and(within);
      if (!condition.isFalse()) {
        texts.add(new Word(spelling.text, condition, spelling.trail));
      }
    }
    return texts;
  }

  private List<Spelling> spellings(Value value) {
    if (value.spellings == null) {
      value.spellings = findSpellings(value);
    }
    return value.spellings;
  }

  private List<Spelling> findSpellings(Value value) {
    if (value instanceof Value.Text text) {
      return List.of(new Spelling(text.text, Condition.TRUE, null, !text.text.isEmpty()));
    }
    if (value instanceof Value.Marked marked) {
      List<Spelling> inner = spellings(marked.value);
      return inner == TOO_MANY
          ? inner
          : inner.stream()
              .map(
                  one ->
                      new Spelling(
                          one.text,
                          one.condition,
                          marked.site == null || one.text.isEmpty()
                              ? one.trail
                              : new Trail(marked.site, one.trail),
                          marked.takesPlace || !one.text.isEmpty()))
              .toList();
    }
    if (value instanceof Value.Cases cases) {
      return spellCases(cases);
    }
    List<Spelling> product = BLANK;
    if (value instanceof Value.Row row) {
      for (int i = 0; i < row.parts.size() && product != TOO_MANY; i++) {
        product = multiply(product, spellings(row.parts.get(i)), row.spaced);
      }
      return product;
    }
    List<Word> words = words(value);
    for (int i = 0; i < words.size() && product != TOO_MANY; i++) {
      Word word = words.get(i);
      product =
          multiply(
              product,
              List.of(
                  new Spelling(word.text(), word.condition(), word.trail(), true),
                  new Spelling("", word.condition().not(), null, false)),
              true);
    }
    return product;
  }

  private List<Spelling> spellCases(Value.Cases cases) {
    Distinct all = new Distinct();
    Condition covered = Condition.FALSE;
    for (Case one : cases.cases) {
      List<Spelling> inner = spellings(one.value());
      if (inner == TOO_MANY || all.areTooMany()) {
        return TOO_MANY;
      }
      for (Spelling spelling : inner) {
        all.add(
            new Spelling(
                spelling.text,
                spelling.condition.and(one.condition()),
                spelling.trail,
                spelling.takesPlace));
      }
      covered = covered.or(one.condition());
    }
    all.add(new Spelling("", covered.not(), null, false));
    return all.list();
  }

  private List<Spelling> multiply(List<Spelling> lefts, List<Spelling> rights, boolean spaced) {
    if (rights == TOO_MANY || (long) lefts.size() * rights.size() > 8L * MAX_SPELLINGS) {
      return TOO_MANY;
    }
    Distinct all = new Distinct();
    if (lefts == BLANK) {
      rights.forEach(all::add);
      return all.list();
    }
    for (int i = 0; i < lefts.size() && !all.areTooMany(); i++) {
      Spelling left = lefts.get(i);
      for (Spelling right : rights) {
        Condition both = left.condition.and(right.condition);
        budget.spend(1 + (left.text.length() + right.text.length()) / 16);
        if (!both.isFalse()) {
          String space = spaced && left.takesPlace && right.takesPlace ? " " : "";
          all.add(
              new Spelling(
                  left.text + space + right.text,
                  both,
                  right.trail == null ? left.trail : right.trail,
                  left.takesPlace || right.takesPlace));
        }
      }
    }
    return all.list();
  }

  /** Spellings, of which those with the same text are one. */
  private static final class Distinct {
    private final Map<@Nullable String, Spelling> byText = new LinkedHashMap<>();

    void add(Spelling spelling) {
      if (!spelling.condition.isFalse()) {
        // An empty text that takes a place is not the same as none.
        byText.merge(
            spelling.takesPlace || !spelling.text.isEmpty() ? spelling.text : null,
            spelling,
            (first, next) ->
                new Spelling(
                    first.text,
                    first.condition.or(next.condition),
                    Trail.merged(first.trail, next.trail),
                    first.takesPlace));
      }
    }

    boolean areTooMany() {
      return byText.size() > MAX_SPELLINGS;
    }

    List<Spelling> list() {
      return areTooMany() ? TOO_MANY : List.copyOf(byText.values());
    }
  }

  /** When the value has at least one character, be it a blank. */
  public Condition nonEmpty(Value value) {
    if (value.nonEmpty == null) {
      value.nonEmpty = findNonEmpty(value);
    }
    return value.nonEmpty;
  }

  private Condition findNonEmpty(Value value) {
    if (value instanceof Value.Text text) {
      return unknowns.equal(text.text, "").not();
    }
    if (value instanceof Value.Marked marked) {
      return nonEmpty(marked.value);
    }
    Condition any = Condition.FALSE;
    if (value instanceof Value.Cases cases) {
      for (Case one : cases.cases) {
        any = any.or(one.condition().and(nonEmpty(one.value())));
      }
    } else if (value instanceof Value.Row row) {
      Condition placeTaken = Condition.FALSE;
      for (int i = 0; i < row.parts.size() && !any.isTrue(); i++) {
        Condition takesPlace = row.spaced ? takesPlace(row.parts.get(i)) : Condition.FALSE;
        any = any.or(nonEmpty(row.parts.get(i))).or(placeTaken.and(takesPlace));
        placeTaken = placeTaken.or(takesPlace);
      }
    } else {
      for (Word word : words(value)) {
        any = any.or(word.condition().andNot(unknowns.equal(word.text(), "")));
      }
    }
    budget.spend(1);
    return any;
  }

  private Condition takesPlace(Value value) {
    if (value instanceof Value.Marked marked) {
      return marked.takesPlace ? Condition.TRUE : nonEmpty(value);
    }
    Condition any = Condition.FALSE;
    if (value instanceof Value.Cases cases) {
      for (Case one : cases.cases) {
        any = any.or(one.condition().and(takesPlace(one.value())));
      }
    } else if (value instanceof Value.Row row && row.spaced) {
      for (Value part : row.parts) {
        any = any.or(takesPlace(part));
      }
    } else {
      any = nonEmpty(value);
    }
    return any;
  }

  /** When two values are the same text. */
  public Condition equal(Value left, Value right, Condition within) {
    if ("".equals(left.constant()) || "".equals(right.constant())) {
      return nonEmpty(left).or(nonEmpty(right)).not();
    }
    Condition same = Condition.FALSE;
    for (Word one : texts(left, within)) {
      for (Word other : texts(right, one.condition())) {
        budget.spend(1);
        same = same.or(other.condition().and(unknowns.equal(one.text(), other.text())));
      }
    }
    return same;
  }
}
