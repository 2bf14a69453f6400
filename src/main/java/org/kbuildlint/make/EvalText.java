package org.kbuildlint.make;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.LogicalLines;
import org.kbuildlint.make.syntax.MakeParser;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Value;
import org.kbuildlint.make.value.Word;

/** Turns the text that {@code $(eval)} is given into statements. */
final class EvalText {

  private final Expander expander;
  private int placeholders;

  EvalText(Expander expander) {
    this.expander = expander;
  }

  /** Gives the statements of each text that the value can be, with the context in which it is. */
  void forEachReading(Value text, Context context, BiConsumer<List<Statement>, Context> action) {
    Value few = withPlaceholders(text, context, MakeParser::mayBeSyntax);
    few =
        expander.views.hasTooManyTexts(few)
            ? withPlaceholders(text, context, word -> StringUtils.containsAny(word, '$', '#'))
            : few;
    for (Word spelling : expander.views.texts(few, context.condition())) {
      expander.budget.spend(spelling.text().length() / 4);
      if (Unknowns.asGlob(spelling.text().strip()).equals("*")) {
        expander.interpreter.noteGap(
            context, "cannot evaluate the text: " + expander.unknowns.reasonFor(spelling.text()));
      } else if (context.site() != null) {
        Span span = context.site().span();
        action.accept(
            new MakeParser(new LogicalLines(span.path(), spelling.text(), span)).parse(),
            context.within(spelling.condition()));
      }
    }
  }

  /** Puts variables in the place of conditional words, which would multiply the texts to parse. */
  private Value withPlaceholders(Value text, Context context, Predicate<String> syntax) {
    if (text instanceof Value.Marked marked && marked.constant() == null) {
      return withPlaceholders(marked.value, context, syntax);
    }
    if (text instanceof Value.Row row && !row.spaced) {
      return Value.glued(
          row.parts.stream().map(part -> withPlaceholders(part, context, syntax)).toList());
    }
    List<Word> words = expander.views.words(text);
    if (words.stream().allMatch(word -> word.condition().isTrue())
        || words.stream().anyMatch(word -> syntax.test(word.text()))) {
      return text;
    }
    String name = "<eval" + placeholders++ + ">";
    expander.variables.set(name, text, context.within(Condition.TRUE), true);
    return Value.of("$(" + name + ")");
  }
}
