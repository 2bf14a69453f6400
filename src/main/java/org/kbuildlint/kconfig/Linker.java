package org.kbuildlint.kconfig;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.kbuildlint.kconfig.Statement.Kind;
import org.kbuildlint.kconfig.Symbol.Line;
import org.kbuildlint.source.Problem;

/** Puts statements into a model: nests the blocks, and hands each line to the symbol it affects. */
final class Linker {
  private static final int MAX_DEPTH = 1_000;

  /** Further errors still leave their symbols in doubt, but are not listed. */
  private static final int MAX_ERRORS = 100;

  private final KconfigModel model;
  private Entry block;
  private int depth;

  Linker(KconfigModel model) {
    this.model = model;
  }

  void add(Statement statement) {
    switch (statement.kind) {
      case CONFIG -> define(statement, statement.text);
      case CHOICE ->
          enter(
              define(
                  statement,
                  "<choice "
                      + (statement.text.isEmpty() ? statement.location : statement.text)
                      + ">"));
      case MENU, IF -> enter(entry(statement, null));
      case END -> leave(statement);

      case ERROR -> {
        if (model.problems.size() < MAX_ERRORS) {
          model.problems.add(new Problem(statement.location, statement.text));
        }
        model.doubtful.addAll(statement.doubtful);
      }
      default -> entry(statement, null);
    }
  }

  private Entry entry(Statement statement, Symbol symbol) {
    Entry entry = new Entry(model.entries.size(), statement, block, symbol);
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
        if (inner.symbol() != null) {
          model.doubtful.add(inner.symbol().name);
        }
      }
      block = block.parent();
      depth--;
    }
  }

  private Entry define(Statement statement, String name) {
    Symbol symbol = model.intern(name);
    Entry entry = entry(statement, symbol);
    symbol.entries = Symbol.plus(symbol.entries, entry);
    symbol.type = symbol.type == Type.NONE ? statement.type : symbol.type;
    symbol.isChoice |= statement.kind == Kind.CHOICE;
    model.modules = statement.is(Statement.Flag.MODULES) ? symbol : model.modules;
    for (Property property : statement.properties) {
      attach(symbol, new Line(entry, property));
    }
    Entry choice = entry.choice();
    if (choice != null
        && statement.kind == Kind.CONFIG
        && symbol.choice == null
        && !hangsOnSibling(entry, choice)) {
      symbol.choice = choice.symbol();
      symbol.choice.members = Symbol.plus(symbol.choice.members, symbol);
    }
    return entry;
  }

  private void attach(Symbol symbol, Line line) {
    Property.Kind kind = line.property().kind();
    if (kind == Property.Kind.PROMPT) {
      symbol.prompts = Symbol.plus(symbol.prompts, line);
    } else if (kind == Property.Kind.DEFAULT) {
      symbol.defaults = Symbol.plus(symbol.defaults, line);
    } else if (kind == Property.Kind.RANGE) {
      symbol.ranges = Symbol.plus(symbol.ranges, line);
    } else if (kind == Property.Kind.SELECT) {
      Symbol target = model.intern(line.property().value().toString());
      target.selectors = Symbol.plus(target.selectors, line);
    } else if (kind == Property.Kind.IMPLY) {
      Symbol target = model.intern(line.property().value().toString());
      target.impliers = Symbol.plus(target.impliers, line);
    }
  }

  /** An option that depends on a member is that member's submenu, not another member. */
  private boolean hangsOnSibling(Entry entry, Entry choice) {
    Set<String> named = new HashSet<>();
    for (Entry inner = entry; inner != choice; inner = inner.parent()) {
      for (Property property : inner.statement().properties) {
        if (property.kind() == Property.Kind.DEPENDS || property.kind() == Property.Kind.PROMPT) {
          property.forEachExpr(
              expr -> {
                if (expr instanceof Expr.Ref ref) {
                  named.add(ref.name());
                }
              });
        }
      }
    }
    return named.stream()
        .filter(model::declares)
        .flatMap(name -> model.intern(name).entries.stream())
        .anyMatch(other -> other != entry && other.choice() == choice);
  }

  KconfigModel finish() {
    for (Symbol choice : model.symbols.stream().filter(Symbol::isChoice).toList()) {
      for (Symbol member : choice.members) {
        choice.type = choice.type == Type.NONE ? member.type : choice.type;
      }
      if (!choice.type.isSwitch()) {
        choice.type = Type.BOOL;
      }
      for (Symbol member : choice.members) {
        member.type = member.type == Type.NONE ? choice.type : member.type;
      }
    }
    // Before the attribute existed, the name alone made the symbol special.
    model.modules = model.modules == null ? model.find("MODULES") : model.modules;
    return model;
  }
}
