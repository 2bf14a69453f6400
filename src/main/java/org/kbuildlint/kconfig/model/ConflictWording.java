package org.kbuildlint.kconfig.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.model.KconfigClaim.Subject;
import org.kbuildlint.kconfig.model.Symbol.Line;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Property;
import org.kbuildlint.kconfig.syntax.Statement;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/** Puts the parts of a {@link Conflict} into sentences. */
public final class ConflictWording {
  /** The place of a note that is about the question itself, and no line of Kconfig. */
  public static final Location NO_PLACE = Location.ofFile("");

  private static final int MAX_NAMED_MEMBERS = 5;

  private static final int MAX_LIMITS = 6;

  private final KconfigModel model;
  private final List<Object> culprits;
  private final Map<Property, Line> lines;

  public ConflictWording(KconfigModel model, List<Object> culprits, Map<Property, Line> lines) {
    this.model = model;
    this.culprits = culprits;
    this.lines = lines;
  }

  public List<Note> notes() {
    List<Note> notes = new ArrayList<>();
    for (Object culprit : inReadingOrder()) {
      if (culprit instanceof Property property) {
        notes.add(noteOn(lineOf(property)));
        property.forEachExpr(
            operand -> limitsOf(operand).map(ConflictWording::noteOn).forEach(notes::add));
      } else if (culprit instanceof Symbol symbol) {
        describe(symbol).ifPresent(notes::add);
      } else {
        notes.add(
            new Note(
                useOf(culprit.toString()),
                new KconfigClaim(Subject.UNDEFINED_NAME, culprit.toString(), " is not defined")));
      }
    }
    return notes.stream().distinct().toList();
  }

  private Location useOf(String name) {
    Set<Location> uses = new LinkedHashSet<>();
    for (Object culprit : culprits) {
      if (culprit instanceof Property property) {
        property.forEachExpr(
            operand -> {
              if (operand.equals(new Expr.Ref(name))) {
                uses.add(property.location());
              }
            });
      }
    }
    return uses.stream().findFirst().orElse(NO_PLACE);
  }

  private Line lineOf(Property culprit) {
    return Objects.requireNonNull(lines.get(culprit));
  }

  /** A symbol that nothing sets ends the story, though the solver may have met it early. */
  private List<Object> inReadingOrder() {
    return culprits.stream()
        .sorted(
            Comparator.comparing(
                culprit ->
                    culprit instanceof Symbol symbol
                        && symbol.prompts.isEmpty()
                        && symbol.defaults.isEmpty()
                        && symbol.selectors.isEmpty()
                        && symbol.impliers.isEmpty()))
        .toList();
  }

  /** The lines that bound a string or number, which the solver takes as a whole. */
  private Stream<Line> limitsOf(Expr operand) {
    Symbol symbol = operand instanceof Expr.Ref ref ? model.find(ref.name()) : null;
    return symbol == null || !symbol.type.isText()
        ? Stream.empty()
        : Stream.concat(
                symbol.ranges.stream(),
                symbol.defaults.stream().filter(line -> symbol.prompts.isEmpty()))
            .limit(MAX_LIMITS);
  }

  public static Note noteOn(Line line) {
    return new Note(line.property().location(), claimOf(line));
  }

  public static Note noteOnTransitional(Symbol symbol) {
    return KconfigClaim.about(symbol, symbol.location(), " is transitional, so make never sees it");
  }

  /** The lines that a symbol's direct dependency is made of. */
  public static List<Note> dependenciesOf(Symbol symbol) {
    return guardsOf(symbol).map(ConflictWording::noteOn).distinct().toList();
  }

  private static Stream<Line> guardsOf(Symbol symbol) {
    return symbol.entries.stream()
        .flatMap(LineEdits::around)
        .filter(line -> line.property().kind() == Property.Kind.DEPENDS);
  }

  static KconfigClaim claimOf(Line line) {
    Property property = line.property();
    Statement statement = line.entry().statement();
    Subject subject =
        switch (statement.kind) {
          case CONFIG -> Subject.SYMBOL;
          case CHOICE -> Subject.CHOICE;
          case MENU -> Subject.MENU;
          default -> Subject.BLOCK;
        };
    return new KconfigClaim(
        subject,
        statement.text,
        switch (property.kind()) {
          case DEPENDS -> " depends on " + property.value();
          case VISIBLE -> " is shown only if " + property.value();
          case PROMPT ->
              property.suffix().isEmpty()
                  ? " has a prompt"
                  : " has a prompt only" + property.suffix();
          case DEFAULT -> " defaults to " + property.value() + property.suffix();
          case SELECT -> " selects " + property.value() + property.suffix();
          case IMPLY -> " implies " + property.value() + property.suffix();
          case RANGE ->
              " lies between " + property.value() + " and " + property.upper() + property.suffix();
        });
  }

  /** A symbol with a prompt needs no sentence of its own where one of its lines has one. */
  private Optional<Note> describe(Symbol symbol) {
    if (symbol.isChoice()) {
      return Optional.empty();
    }
    if (symbol.choice != null
        && symbol.choice.members.stream().filter(culprits::contains).count() > 1) {
      List<String> members =
          symbol.choice.members.stream().filter(culprits::contains).map(Symbol::toString).toList();
      String which =
          members.size() > MAX_NAMED_MEMBERS ? "its members" : String.join(", ", members);
      return Optional.of(
          new Note(symbol.choice.location(), "this choice takes just one of " + which));
    }
    if (!symbol.prompts.isEmpty()) {
      boolean spokenFor =
          culprits.stream()
              .anyMatch(
                  culprit ->
                      culprit instanceof Property property && concerns(lineOf(property), symbol));
      return spokenFor ? Optional.empty() : limitOf(symbol);
    }
    boolean hasDefault = !symbol.defaults.isEmpty() || !symbol.impliers.isEmpty();
    String rest =
        symbol.selectors.isEmpty()
            ? hasDefault
                ? ", so only its default sets it"
                : " and no default, and nothing selects it"
            : hasDefault
                ? ", so only its default or a select sets it"
                : " and no default, so only a select sets it";
    return Optional.of(KconfigClaim.about(symbol, symbol.location(), " has no prompt" + rest));
  }

  /** What holds a symbol with a prompt back, where none of its lines is needed by itself. */
  private Optional<Note> limitOf(Symbol symbol) {
    if (symbol.choice != null) {
      return Optional.of(KconfigClaim.about(symbol, symbol.location(), " is a member of a choice"));
    }
    return guardsOf(symbol)
        .filter(guard -> guardsAnother(guard, symbol))
        .findFirst()
        .map(
            guard ->
                KconfigClaim.about(
                    symbol,
                    guard.property().location(),
                    " lies in this block, which depends on " + guard.property().value()))
        .or(
            () ->
                Optional.of(
                        KconfigClaim.about(
                            symbol, symbol.location(), " is m only if modules are enabled"))
                    .filter(note -> symbol.type == Type.TRISTATE));
  }

  /** A block ties two symbols together, whatever it is that it depends on. */
  private boolean guardsAnother(Line guard, Symbol symbol) {
    return culprits.stream()
        .anyMatch(
            culprit ->
                culprit instanceof Symbol other && other != symbol && concerns(guard, other));
  }

  private static boolean concerns(Line line, Symbol symbol) {
    if (line.property().kind() == Property.Kind.SELECT && symbol.selectors.contains(line)) {
      return true;
    }
    for (Entry entry : symbol.entries) {
      for (Entry outer = entry; outer != null; outer = outer.parent()) {
        if (outer == line.entry()) {
          return true;
        }
      }
    }
    return false;
  }
}
