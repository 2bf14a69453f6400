package org.kbuildlint.kconfig;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.kbuildlint.kconfig.Statement.Kind;
import org.kbuildlint.source.Problem;

/** Puts statements into a model, and nests the blocks. */
final class Linker {
  private static final int MAX_DEPTH = 1_000;

  /** Further errors still leave their symbols in doubt, but are not listed. */
  private static final int MAX_ERRORS = 100;

  private final KconfigModel model;
  private final List<Entry> ofChoices = new ArrayList<>();
  private Entry modules;
  private Entry block;
  private int depth;

  Linker(KconfigModel model) {
    this.model = model;
  }

  void add(Statement statement) {
    switch (statement.kind) {
      case CONFIG -> define(statement);
      case CHOICE -> enter(define(statement));
      case MENU, IF -> enter(entry(statement));
      case END -> leave(statement);

      case ERROR -> {
        if (model.problems.size() < MAX_ERRORS) {
          model.problems.add(new Problem(statement.location, statement.text));
        }
        model.doubtful.addAll(statement.doubtful);
      }
      default -> entry(statement);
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
      model.problems.add(
          new Problem(
              end.location,
              "'" + end.text + "' has no '" + end.text.substring("end".length()) + "' to close"));
    }
  }

  private static String keywordOf(Entry block) {
    return block.statement().kind.name().toLowerCase(Locale.ROOT);
  }

  /** A block must end in its own file. Where it was meant to end is anyone's guess. */
  void endOfFile(String path) {
    while (block != null && block.statement().location.path().equals(path)) {
      String keyword = keywordOf(block);
      model.problems.add(
          new Problem(
              block.statement().location, "'" + keyword + "' lacks its 'end" + keyword + "'"));
      for (Entry inner : model.entries.subList(block.index(), model.entries.size())) {
        if (inner.statement().symbol != Names.NONE) {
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
    modules = statement.is(Statement.Flag.MODULES) ? entry : modules;
    if (statement.kind == Kind.CHOICE || entry.choice() != null) {
      ofChoices.add(entry);
    }
    return entry;
  }

  KconfigModel finish() {
    model.table.close();
    Choices.settle(model, ofChoices);
    // Before the attribute existed, the name alone made the symbol special.
    model.modules = modules == null ? model.find("MODULES") : modules.symbol();
    return model;
  }
}
