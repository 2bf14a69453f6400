package org.kbuildlint.kconfig.model;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.syntax.Names;
import org.kbuildlint.kconfig.syntax.Statement;
import org.kbuildlint.kconfig.syntax.Statement.Kind;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;

/** Puts statements into a model, and nests the blocks. */
final class Linker {
  private static final int MAX_DEPTH = 1_000;

  /** Further errors still leave their symbols in doubt, but are not listed. */
  private static final int MAX_ERRORS = 100;

  private final KconfigModel model;
  private @Nullable Entry modules;
  private @Nullable Entry block;
  private int depth;
  private boolean hasLostLine;

  Linker(KconfigModel model) {
    this.model = model;
  }

  void add(Statement statement) {
    switch (statement.kind) {
      case CONFIG -> define(statement);
      case CHOICE -> enter(define(statement));
      case MENU, IF -> enter(entry(statement));
      case END -> leave(statement);
      case ERROR -> reject(statement);
      default -> entry(statement);
    }
  }

  private void reject(Statement error) {
    Problem problem = new Problem(error.location, error.text);
    if (model.problems.size() < MAX_ERRORS) {
      model.problems.add(problem);
      if (error.is(Statement.Flag.STOPS_CONF)) {
        model.errors.add(problem);
      }
    }
    model.doubtful.addAll(error.doubtful());
    model.missesUnknownFile |= error.is(Statement.Flag.MAY_SOURCE);
    hasLostLine = true;
  }

  /** After a line that could not be read, blocks that do not match may be our own doing. */
  private void mismatch(Location place, String reason) {
    if (hasLostLine || model.isOpaque) {
      model.problems.add(new Problem(place, reason));
    } else {
      model.addError(new Problem(place, reason));
    }
  }

  private Entry entry(Statement statement) {
    Entry entry = new Entry(model.entries.size(), statement, block, model.table);
    model.entries.add(entry);
    return entry;
  }

  private void enter(Entry entry) {
    if (depth == MAX_DEPTH) {
      if (!model.isOpaque) {
        model.problems.add(
            new Problem(
                entry.statement().location, "blocks nest more than " + MAX_DEPTH + " deep"));
      }
      model.isOpaque = true;
      return;
    }
    block = entry;
    depth++;
  }

  private void leave(Statement end) {
    if (block != null
        && end.text.equals("end" + keywordOf(block))
        && block.statement().location.path().equals(end.location.path())) {
      block = block.parent();
      depth--;
    } else if (!model.isOpaque) {
      mismatch(
          end.location,
          "'" + end.text + "' has no '" + end.text.substring("end".length()) + "' to close");
    }
  }

  private static String keywordOf(Entry block) {
    return block.statement().kind.name().toLowerCase(Locale.ROOT);
  }

  /** A block must end in its own file. Where it was meant to end is anyone's guess. */
  void endOfFile(String path) {
    while (block != null && block.statement().location.path().equals(path)) {
      String keyword = keywordOf(block);
      mismatch(block.statement().location, "'" + keyword + "' lacks its 'end" + keyword + "'");
      for (Entry inner : model.entries.subList(block.index(), model.entries.size())) {
        if (inner.statement().symbol() != Names.NONE) {
          model.doubtful.add(inner.statement().symbolName());
        }
      }
      block = block.parent();
      depth--;
    }
  }

  private Entry define(Statement statement) {
    Entry entry = entry(statement);
    model.table.add(entry);
    for (Entry outer = block; hasLostLine && outer != null; outer = outer.parent()) {
      if (outer.statement().is(Statement.Flag.DAMAGED)) {
        model.doubtful.add(statement.symbolName());
      }
    }
    modules = statement.is(Statement.Flag.MODULES) ? entry : modules;
    if (statement.kind == Kind.CHOICE || entry.choice() != null) {
      model.ofChoices.add(entry);
    }
    return entry;
  }

  KconfigModel finish() {
    model.table.close();
    Choices.settle(model, model.ofChoices);
    // Before the attribute existed, the name alone made the symbol special.
    model.modules = modules == null ? model.find("MODULES") : modules.symbol();
    return model;
  }
}
