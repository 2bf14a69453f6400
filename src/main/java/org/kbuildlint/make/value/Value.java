package org.kbuildlint.make.value;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;

/**
 * A text that differs between configurations. It keeps the shape in which it was put together, so
 * that a list with a thousand conditional words stays a thousand words, not a table of all the
 * texts that it can be. {@link ValueReader} reads it.
 */
public abstract sealed class Value {
  public static final Value EMPTY = new Text("");

  private static final int MAX_CHARACTERS = 1 << 22;

  /** At least the length of its longest text. */
  final int size;

  // What Views has worked out so far.
  @Nullable List<Word> words;
  @Nullable List<ValueReader.Spelling> spellings;
  @Nullable Condition nonEmpty;

  private Value(long size) {
    if (size > MAX_CHARACTERS) {
      throw new LimitException("a value grows past " + MAX_CHARACTERS + " characters");
    }
    this.size = (int) size;
  }

  public static final class Text extends Value {
    final String text;

    private Text(String text) {
      super(text.length());
      this.text = text;
    }
  }

  /** One of several values, whose conditions exclude each other; empty where none holds. */
  static final class Cases extends Value {
    final List<Case> cases;

    private Cases(List<Case> cases, int size) {
      super(size);
      this.cases = cases;
    }
  }

  /** A value, and when it applies. */
  public record Case(Condition condition, Value value) {}

  /** Parts side by side: glued, or with a space between those that are there. */
  public static final class Row extends Value {
    public final List<Value> parts;
    public final boolean spaced;

    private Row(List<Value> parts, boolean spaced, long size) {
      super(size);
      this.parts = parts;
      this.spaced = spaced;
    }
  }

  /**
   * A value with something said about it.
   *
   * <p>{@code site}, unless null, is a statement that it has come through. If it {@code
   * takesPlace}, a spaced row gives it a space even where it is empty, as make does for the rounds
   * of {@code foreach} and for text appended before it is expanded.
   */
  public static final class Marked extends Value {
    public final Value value;
    final @Nullable Site site;
    final boolean takesPlace;

    private Marked(Value value, @Nullable Site site, boolean takesPlace) {
      super(value.size);
      this.value = value;
      this.site = site;
      this.takesPlace = takesPlace;
    }
  }

  /** Words with a space between them. */
  static final class Words extends Value {
    private Words(List<Word> list, long size) {
      super(size);
      words = list;
    }
  }

  public static Value of(String text) {
    return text.isEmpty() ? EMPTY : new Text(text);
  }

  public static Value ofWords(List<Word> words) {
    long size = 0;
    for (Word word : words) {
      size += word.text().length() + 1;
    }
    return words.isEmpty() ? EMPTY : new Words(words, size);
  }

  /** The conditions must exclude each other. */
  public static Value cases(List<Case> cases) {
    List<Case> kept = new ArrayList<>(cases.size());
    int size = 0;
    for (Case one : cases) {
      if (one.condition.isTrue()) {
        return one.value;
      }
      if (!one.condition.isFalse() && one.value != EMPTY) {
        kept.add(one);
        size = Math.max(size, one.value.size);
      }
    }
    return kept.isEmpty() ? EMPTY : new Cases(kept, size);
  }

  public static Value choice(Condition test, Value then, Value otherwise) {
    return otherwise == EMPTY
        ? then.when(test)
        : then == otherwise
            ? then
            : cases(List.of(new Case(test, then), new Case(test.not(), otherwise)));
  }

  public Value when(Condition condition) {
    return condition.isTrue() ? this : cases(List.of(new Case(condition, this)));
  }

  public static Value glued(List<Value> parts) {
    return row(parts, false);
  }

  public static Value spaced(List<Value> parts) {
    return row(parts, true);
  }

  private static Value row(List<Value> parts, boolean spaced) {
    List<Value> kept = new ArrayList<>(parts.size());
    long size = 0;
    for (Value part : parts) {
      size += part.size + 1;
      if (!spaced
          && part instanceof Text text
          && !kept.isEmpty()
          && kept.get(kept.size() - 1) instanceof Text before) {
        kept.set(kept.size() - 1, of(before.text + text.text));
      } else if (part != EMPTY) {
        kept.add(part);
      }
    }
    return kept.isEmpty() ? EMPTY : kept.size() == 1 ? kept.get(0) : new Row(kept, spaced, size);
  }

  public Value through(@Nullable Site site, boolean takesPlace) {
    return !takesPlace && (this == EMPTY || site == null)
        ? this
        : new Marked(this, site, takesPlace);
  }

  /**
   * A copy for another run of make, in that run's conditions and pieces. It only reads this value,
   * so any thread may ask.
   */
  public Value adoptedBy(Unknowns adopter, Unknowns owner) {
    return adoptedBy(adopter, owner, new IdentityHashMap<>());
  }

  private Value adoptedBy(Unknowns adopter, Unknowns owner, Map<Value, Value> copies) {
    if (this instanceof Text text) {
      return Unknowns.isIn(text.text) ? of(adopter.adopt(text.text, owner)) : this;
    }
    Value copy = copies.get(this);
    if (copy != null) {
      return copy;
    } else if (this instanceof Marked marked) {
      copy =
          new Marked(
              marked.value.adoptedBy(adopter, owner, copies), marked.site, marked.takesPlace);
    } else if (this instanceof Row row) {
      copy =
          new Row(
              row.parts.stream().map(part -> part.adoptedBy(adopter, owner, copies)).toList(),
              row.spaced,
              size);
    } else if (this instanceof Cases all) {
      copy =
          new Cases(
              all.cases.stream()
                  .map(
                      one ->
                          new Case(
                              adopter.conditions().own(one.condition),
                              one.value.adoptedBy(adopter, owner, copies)))
                  .toList(),
              size);
    } else {
      copy =
          new Words(
              Objects.requireNonNull(words).stream()
                  .map(word -> adopter.adopt(word, owner))
                  .toList(),
              size);
    }
    copies.put(this, copy);
    return copy;
  }

  /** The text, if it is plainly the same in all configurations; else null. */
  public @Nullable String constant() {
    Value inner = this;
    while (inner instanceof Marked marked) {
      inner = marked.value;
    }
    return inner instanceof Text text ? text.text : null;
  }
}
