package org.kbuildlint.kconfig.model;

import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.syntax.Names;
import org.kbuildlint.kconfig.syntax.Statement;

/**
 * A statement at its place in one architecture's menu tree.
 *
 * @param index counts the model's entries
 * @param parent the enclosing menu, choice or {@code if}; null at the top
 */
public record Entry(int index, Statement statement, @Nullable Entry parent, SymbolTable table) {
  /** What a config or choice entry defines; else null. */
  public @Nullable Symbol symbol() {
    return statement.symbol() == Names.NONE ? null : defined();
  }

  /** The same for an entry that is known to be a config or a choice. */
  public Symbol defined() {
    return table.get(statement.symbol());
  }

  public boolean definesText() {
    return table.typeOf(statement.symbol()).isText();
  }

  /** The nearest enclosing choice, or null. */
  public @Nullable Entry choice() {
    Entry outer = parent;
    while (outer != null && outer.statement.kind != Statement.Kind.CHOICE) {
      outer = outer.parent;
    }
    return outer;
  }
}
