package org.kbuildlint.kconfig.board;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.Setting;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.semantics.UserValues;
import org.kbuildlint.kconfig.syntax.Type;

/**
 * What {@code conf} has noted once it has read a defconfig: for each symbol, its last valid line.
 */
final class Requests {
  /** A line that counts, and the value that it gives. */
  record Request(Setting setting, String value, int rank) {}

  private final Map<String, Request> bySymbol = new HashMap<>();

  /** For each choice, the members that are named, the latest first. */
  private final Map<Symbol, List<Symbol>> named = new HashMap<>();

  /** For each choice, the last member that a line sets to y, whatever later lines say of it. */
  private final Map<Symbol, Symbol> lastPick = new HashMap<>();

  /** For each choice, the highest value that any line gives a member. */
  private final Map<Symbol, String> modes = new HashMap<>();

  Requests(KconfigModel model, List<Setting> settings) {
    for (int rank = 0; rank < settings.size(); rank++) {
      Setting setting = settings.get(rank);
      Optional<Symbol> symbol = Optional.ofNullable(model.find(setting.symbol()));
      Optional<String> value = setting.valueAs(symbol.map(Symbol::type).orElse(Type.NONE));
      if (value.isPresent()) {
        bySymbol.put(setting.symbol(), new Request(setting, value.get(), rank));
        symbol
            .filter(member -> member.choice() != null)
            .ifPresent(member -> noteMember(member, value.get()));
      }
    }
  }

  private void noteMember(Symbol member, String value) {
    if (value.equals("y")) {
      lastPick.put(member.choice(), member);
    }
    if (!value.equals("n")) {
      modes.merge(member.choice(), value, (before, now) -> before.equals("y") ? before : now);
    }
    List<Symbol> members = named.computeIfAbsent(member.choice(), absent -> new ArrayList<>());
    members.remove(member);
    members.add(0, member);
  }

  Optional<Request> of(String symbol) {
    return Optional.ofNullable(bySymbol.get(symbol));
  }

  boolean asks(Symbol symbol, String value) {
    return of(symbol.name).filter(request -> request.value.equals(value)).isPresent();
  }

  boolean isLastPick(Symbol member) {
    return lastPick.get(member.choice()) == member;
  }

  /** The members that some line names, the latest first. */
  List<Symbol> namedIn(Symbol choice) {
    return named.getOrDefault(choice, List.of());
  }

  /**
   * The user value of a symbol or a choice. Of a choice's members, only the last to be y stays so.
   */
  Optional<String> userValueFor(Symbol symbol) {
    if (symbol.isChoice()) {
      return Optional.ofNullable(modes.get(symbol));
    }
    boolean isSuperseded =
        symbol.choice() != null
            && asks(symbol, "y")
            && lastWith(symbol.choice(), "y").orElseThrow() != symbol;
    return isSuperseded ? Optional.of("n") : of(symbol.name).map(Request::value);
  }

  private Optional<Symbol> lastWith(Symbol choice, String value) {
    return namedIn(choice).stream().filter(member -> asks(member, value)).findFirst();
  }

  /** The same in the form that the solver starts from. */
  UserValues userValues(KconfigModel model) {
    Map<String, String> values = new HashMap<>();
    Stream.concat(
            bySymbol.keySet().stream().flatMap(name -> Stream.ofNullable(model.find(name))),
            named.keySet().stream())
        .forEach(symbol -> userValueFor(symbol).ifPresent(value -> values.put(symbol.name, value)));
    return new UserValues(values, Map.of(), UserValues.UNSET);
  }
}
