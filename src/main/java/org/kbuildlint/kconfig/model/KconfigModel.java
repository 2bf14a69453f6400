package org.kbuildlint.kconfig.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Generation;
import org.kbuildlint.kconfig.syntax.Names;
import org.kbuildlint.kconfig.syntax.Property;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Problem;

/** All that Kconfig says about one architecture. It does not change once it has been read. */
public final class KconfigModel {
  /** A place where Kconfig uses a symbol. */
  public record Reference(String symbol, Location location) {}

  private static final Pattern NUMBER = Pattern.compile("-?[0-9]+|0[xX][0-9a-fA-F]+");

  public final Generation generation;
  public final Names names;
  public final SymbolTable table;
  final List<Entry> entries = new ArrayList<>();

  /** The choices and all that is defined inside them, in their order. */
  final List<Entry> ofChoices = new ArrayList<>();

  final Set<String> files = new LinkedHashSet<>();

  /** For each file, the first line that sources it. That of a root is a whole file. */
  final Map<String, Location> sourcedAt = new HashMap<>();

  final List<Problem> problems = new ArrayList<>();

  final List<Problem> errors = new ArrayList<>();

  /** The symbols named on lines that could not be parsed. */
  final Set<String> doubtful = new HashSet<>();

  /**
   * The sourced files that are surely not there, each with the problem at its {@code source} line.
   */
  final Map<String, Problem> absentFiles = new LinkedHashMap<>();

  /** Some other file may have been sourced, which we cannot name or read. */
  boolean missesUnknownFile;

  /** Text was lost that could say anything about any symbol. */
  boolean isOpaque;

  @Nullable Symbol modules;

  KconfigModel(Generation generation, Names names) {
    this.generation = generation;
    this.names = names;
    this.table = new SymbolTable(names);
  }

  /** How many symbols it defines, selects or implies. */
  public int size() {
    return table.size();
  }

  /** The declared symbols and the choices, in the order of their first definitions. */
  public Stream<Symbol> symbols() {
    return entries.stream()
        .filter(entry -> entry.symbol() != null && entry.defined().entries.get(0) == entry)
        .map(Entry::defined);
  }

  /** Null unless the symbol is declared with a type. */
  public @Nullable Symbol find(String name) {
    int number = names.numberOf(name);
    return table.typeOf(number) == Type.NONE ? null : table.get(number);
  }

  /** A symbol that is known to be declared. */
  public Symbol get(String name) {
    return table.get(names.numberOf(name));
  }

  Optional<Symbol> declared(String name) {
    return declares(name) ? Optional.of(get(name)) : Optional.empty();
  }

  public boolean declares(String name) {
    return table.declares(names.numberOf(name));
  }

  public boolean isSwitch(String name) {
    return table.typeOf(names.numberOf(name)).isSwitch();
  }

  /** Whether a bool or tristate has no prompt, so that only defaults and selects give its value. */
  public boolean isPromptless(String name) {
    return isSwitch(name) && get(name).prompts.isEmpty();
  }

  public Set<String> files() {
    return Collections.unmodifiableSet(files);
  }

  /** The places where the model is incomplete. */
  public List<Problem> problems() {
    return Collections.unmodifiableList(problems);
  }

  /** The problems that are errors of syntax, on which the tree's own {@code conf} would stop. */
  public List<Problem> errors() {
    return Collections.unmodifiableList(errors);
  }

  void addError(Problem error) {
    problems.add(error);
    errors.add(error);
  }

  /** Whether every file that Kconfig sources has been read. */
  public boolean hasAllFiles() {
    return !isOpaque && !lacksFile();
  }

  /** Whether what could not be read may define the symbol. */
  public boolean mayHaveLost(String symbol) {
    return !hasAllFiles() || doubtful.contains(symbol);
  }

  /**
   * Whether text that could not be read may define the symbol. The {@link #absentFiles} do not
   * count.
   */
  public boolean mayBeInUnreadableText(String symbol) {
    return isOpaque || missesUnknownFile || isDoubtful(symbol);
  }

  /** Whether a line that could not be parsed names the symbol. */
  public boolean isDoubtful(String symbol) {
    return doubtful.contains(symbol);
  }

  public Map<String, Problem> absentFiles() {
    return Collections.unmodifiableMap(absentFiles);
  }

  /** Every statement at its place, in the order of reading. */
  public List<Entry> entries() {
    return Collections.unmodifiableList(entries);
  }

  public List<Entry> entriesOfChoices() {
    return Collections.unmodifiableList(ofChoices);
  }

  public List<Location> definitionsOf(String name) {
    return declared(name).stream()
        .flatMap(symbol -> symbol.entries.stream())
        .map(entry -> entry.statement().location)
        .toList();
  }

  /** Where a symbol is defined, and what it depends on. */
  public List<Note> notesOn(String name) {
    return Stream.concat(
            definitionsOf(name).stream().map(place -> new Note(place, name + " is defined here")),
            declared(name).stream()
                .flatMap(symbol -> ConflictWording.dependenciesOf(symbol).stream()))
        .toList();
  }

  /** The symbols without which a symbol cannot be on, as far as its own lines say so outright. */
  public List<String> prerequisitesOf(String name) {
    Symbol symbol = find(name);
    if (symbol == null || symbol.entries.size() > 1) {
      return List.of();
    }
    if (!symbol.selectors.isEmpty()) {
      List<String> selectors =
          symbol.selectors.stream().map(line -> line.entry().defined().name).distinct().toList();
      boolean isOnlyWay =
          selectors.size() == 1 && symbol.prompts.isEmpty() && symbol.defaults.isEmpty();
      return isOnlyWay ? selectors : List.of();
    }
    return Stream.iterate(symbol.entries.get(0), Objects::nonNull, Entry::parent)
        .flatMap(entry -> entry.statement().properties.stream())
        .filter(property -> property.kind() == Property.Kind.DEPENDS)
        .flatMap(property -> conjunctsOf(property.value()))
        .distinct()
        .toList();
  }

  private static Stream<String> conjunctsOf(Expr expr) {
    if (expr instanceof Expr.And and) {
      return Stream.concat(conjunctsOf(and.left()), conjunctsOf(and.right()));
    }
    return expr instanceof Expr.Ref ref ? Stream.of(ref.name()) : Stream.empty();
  }

  /** The lines that select or imply what this model does not declare. */
  public List<Reference> undeclaredTargets() {
    List<Reference> uses = new ArrayList<>();
    for (Entry entry : entries) {
      if (!declaresAll(entry.statement().affected())) {
        entry.statement().properties.stream()
            .filter(
                property -> property.isSelectOrImply() && !declares(property.value().toString()))
            .forEach(
                property ->
                    uses.add(new Reference(property.value().toString(), property.location())));
      }
    }
    return uses;
  }

  private boolean declaresAll(int[] numbers) {
    for (int number : numbers) {
      if (!table.declares(number)) {
        return false;
      }
    }
    return true;
  }

  /**
   * The bools and tristates of the wanted entries that users are asked about, each at its first
   * prompt's definition.
   */
  public Stream<Reference> promptedSwitches(Predicate<Entry> isWanted) {
    return entries.stream()
        .filter(isWanted)
        .map(Entry::symbol)
        .filter(Objects::nonNull)
        .distinct()
        .filter(symbol -> symbol.type.isSwitch() && !symbol.isChoice() && !symbol.prompts.isEmpty())
        .map(
            symbol ->
                new Reference(symbol.name, symbol.prompts.get(0).entry().statement().location));
  }

  /**
   * The uses, in the wanted entries, of words that this model does not declare, and that cannot be
   * meant as values.
   */
  public List<Reference> undeclaredUses(Predicate<Entry> isWanted) {
    List<Reference> uses = new ArrayList<>();
    for (Entry entry : entries.stream().filter(isWanted).toList()) {
      boolean holdsText = entry.definesText();
      for (Property property : entry.statement().properties) {
        Set<Expr> values = new HashSet<>();
        if (holdsText
            && property.kind() != Property.Kind.DEPENDS
            && !isSymbolLike(property.value())) {
          values.add(property.value());
        }
        property.forEachExpr(
            expr -> {
              if (expr instanceof Expr.Compare compare && !isSymbolLike(compare.right())) {
                values.add(compare.right());
              } else if (expr instanceof Expr.Ref ref
                  && !declares(ref.name())
                  && !values.contains(ref)
                  && !isNumber(ref.name())) {
                uses.add(new Reference(ref.name(), property.location()));
              }
            });
      }
    }
    return uses;
  }

  /** Whether it is a word in capitals that cannot be a hexadecimal number. */
  private static boolean isSymbolLike(Expr expr) {
    return expr instanceof Expr.Ref ref && ref.name().matches("[A-Z0-9_]*[G-Z_][A-Z0-9_]*");
  }

  public static boolean isNumber(String word) {
    return NUMBER.matcher(word).matches();
  }

  public @Nullable Symbol modules() {
    return modules;
  }

  public boolean isOpaque() {
    return isOpaque;
  }

  public boolean lacksFile() {
    return missesUnknownFile || !absentFiles.isEmpty();
  }
}
