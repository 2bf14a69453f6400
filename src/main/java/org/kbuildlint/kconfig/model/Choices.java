package org.kbuildlint.kconfig.model;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Property;
import org.kbuildlint.kconfig.syntax.Type;

/** Works out the members and the types of a model's choices. */
final class Choices {
  private Choices() {}

  /** The entries are the choices and all that is defined inside them, in their order. */
  static void settle(KconfigModel model, List<Entry> entries) {
    for (Entry entry : entries) {
      Symbol symbol = entry.defined();
      Entry choice = entry.choice();
      if (choice != null
          && !symbol.isChoice()
          && symbol.choice == null
          && !hangsOnSibling(model, entry, choice)) {
        symbol.choice = choice.defined();
        symbol.choice.members = Symbol.appended(symbol.choice.members, symbol);
      }
    }
    entries.stream()
        .map(Entry::defined)
        .filter(Symbol::isChoice)
        .forEach(choice -> settleTypes(model.table, choice));
  }

  private static void settleTypes(SymbolTable table, Symbol choice) {
    Type type =
        Stream.concat(Stream.of(choice), choice.members.stream())
            .map(symbol -> symbol.type)
            .filter(stated -> stated != Type.NONE)
            .findFirst()
            .filter(Type::isSwitch)
            .orElse(Type.BOOL);
    table.retype(choice, type);
    choice.members.stream()
        .filter(member -> member.type == Type.NONE)
        .forEach(member -> table.retype(member, type));
  }

  /** An option that depends on an earlier one is that one's submenu, not another member. */
  private static boolean hangsOnSibling(KconfigModel model, Entry entry, Entry choice) {
    Set<String> named = new HashSet<>();
    for (Entry inner = entry; inner != null && inner != choice; inner = inner.parent()) {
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
        .flatMap(name -> model.declared(name).stream())
        .flatMap(symbol -> symbol.entries.stream())
        .anyMatch(other -> other.index() < entry.index() && other.choice() == choice);
  }
}
