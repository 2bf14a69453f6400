package org.kbuildlint.kbuild.project;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kconfig.model.Defaults;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.KconfigReader;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.model.SymbolCatalog;
import org.kbuildlint.kconfig.syntax.Generation;
import org.kbuildlint.kconfig.syntax.Names;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.SourceTree;

/** A Kbuild tree with its variants and their Kconfig models, ready to be walked. */
public final class Project {
  /** What stands before the path of a file that belongs to the kernel of an out-of-tree module. */
  public static final String KERNEL_LABEL = "<kernel>/";

  final Conditions conditions = new Conditions();

  /**
   * The pieces of the values that the build starts with, and that pass from one run of make to
   * another on a command line.
   */
  public final Unknowns unknowns = new Unknowns(conditions, "");

  final Names names = new Names();
  final Dialect dialect;
  final Optional<Dialect> kernel;
  public final Workspace workspace;
  public final Map<String, String> variables;
  public final Optional<String> only;
  final Set<String> outsideSymbols;
  final Architectures architectures;

  /** The {@code CONFIG_} variables that a module's own Makefiles set. */
  public final Set<String> switches = new HashSet<>();

  /** The other variables that they set, be it in a file that Kbuild does not read. */
  public final Set<String> moduleVariables = new HashSet<>();

  private final boolean knowsAllSymbols;
  private final SymbolCatalog catalog;
  private final Map<KconfigModel, SymbolCatalog> catalogs = new HashMap<>();
  final Set<String> stageVariables;
  final Defconfigs defconfigs;
  private final Set<SymbolAtom.HasValue> askedValues =
      new ConcurrentSkipListSet<>(SymbolAtom.BY_NAME);
  private final Supplier<Environment> environment = Lazy.of(this::makeEnvironment);
  private final Supplier<Map<String, Location>> unread =
      Lazy.of(() -> UnreadSymbols.in(dialect(), variants()));

  /**
   * The kernel, which only an out-of-tree module has, is that of a closed tree. If an architecture
   * is named, the others may be left out.
   */
  public Project(
      Dialect dialect,
      Optional<Dialect> kernel,
      Map<String, String> variables,
      Optional<String> only) {
    this.only = only;
    this.dialect = dialect;
    this.kernel = kernel;
    this.variables = variables;
    workspace = new Workspace(dialect, kernel.map(known -> known.tree()));
    outsideSymbols = dialect.outsideSymbols();

    List<KconfigReader.Root> moduleRoots =
        dialect.isClosed() ? List.of() : ModuleFiles.kconfigRoots(dialect.tree(), names);
    architectures =
        kernel.isPresent()
            ? new Architectures(
                this, new Workspace(kernel.get(), Optional.empty()), KERNEL_LABEL, moduleRoots)
            : new Architectures(this, workspace, "", moduleRoots);
    catalog = new SymbolCatalog(variants().stream().map(Variant::model).distinct().toList());
    knowsAllSymbols =
        (dialect.isClosed() || kernel.isPresent())
            && variants().stream().anyMatch(variant -> !variant.model().files().isEmpty());
    if (!dialect.isClosed()) {
      ModuleFiles.setVariables(dialect.tree())
          .forEach(
              name -> (name.startsWith(dialect.prefix()) ? switches : moduleVariables).add(name));
    }
    stageVariables = dialect.stageVariables();
    defconfigs = new Defconfigs(dialect);
    architectureSymbol()
        .ifPresent(
            symbol ->
                variants()
                    .forEach(
                        variant ->
                            askedValues.add(new SymbolAtom.HasValue(symbol, variant.name()))));
  }

  /** The symbol that names the variant, where the configuration picks one of several. */
  Optional<String> architectureSymbol() {
    return kernel
        .orElse(dialect)
        .architectureSymbol()
        .filter(symbol -> !variants().get(0).name().isEmpty());
  }

  /** When a string or number has a text. The solver is told to consider that text. */
  Condition whenValueIs(String symbol, String text, Conditions asker) {
    SymbolAtom.HasValue atom = new SymbolAtom.HasValue(symbol, text);
    askedValues.add(atom);
    return asker.of(atom);
  }

  /** The pieces and conditions of a new run of make. No two runs may have one name. */
  public Unknowns newRun(String name) {
    return new Unknowns(conditions.local(), name);
  }

  /** The symbols as the variables of one run of make. */
  public Environment symbolsFor(Unknowns run) {
    return new SymbolVariables(this, run);
  }

  /** Where a Kconfig file that no architecture reads defines the symbol. */
  public Optional<Location> unreadDefinitionOf(String symbol) {
    return Optional.ofNullable(unread.get().get(symbol));
  }

  /** Where the first variant that has a symbol defines it, and what it depends on there. */
  public List<Note> notesOn(String symbol) {
    return variants().stream()
        .map(Variant::model)
        .filter(model -> model.declares(symbol))
        .findFirst()
        .map(model -> model.notesOn(symbol))
        .orElse(List.of());
  }

  public Generation generation() {
    return architectures.generation;
  }

  public Dialect dialect() {
    return dialect;
  }

  /** The kernel that an out-of-tree module is checked against. */
  public Optional<SourceTree> kernelTree() {
    return kernel.map(Dialect::tree);
  }

  public Conditions conditions() {
    return conditions;
  }

  public List<Variant> variants() {
    return architectures.variants;
  }

  public SymbolCatalog catalog() {
    return catalog;
  }

  /** When an architecture is built, if the folder is an architecture's. */
  public Optional<Condition> whenBuilding(String folder) {
    return Optional.of(where(variant -> folder.equals("arch/" + variant.architecture())))
        .filter(condition -> !condition.isFalse());
  }

  /** The variants in which the condition is not plainly false. */
  public Condition variantsMeeting(Condition condition) {
    return architectures.codes.projection(condition);
  }

  public Condition where(Predicate<Variant> wanted) {
    Set<Integer> numbers =
        variants().stream().filter(wanted).map(Variant::number).collect(Collectors.toSet());
    return architectures.codes.where(numbers::contains);
  }

  /** The variants whose Kconfig gives a string or number this value by some default. */
  public Condition whereDefault(SymbolAtom.HasValue value) {
    return where(
        variant ->
            catalogs
                .computeIfAbsent(variant.model(), model -> new SymbolCatalog(List.of(model)))
                .shapeOf(value.symbol())
                .values()
                .contains(value.value()));
  }

  /**
   * When the lines around a default that gives this value let it apply, as far as they are about
   * bools and tristates.
   */
  public Condition whenDefaultApplies(SymbolAtom.HasValue value) {
    Condition any = Condition.FALSE;
    for (Variant variant : variants()) {
      any =
          any.or(
              where(variant::equals).and(Defaults.whenGiving(value, variant.model(), conditions)));
    }
    return any;
  }

  /** Whether the Kconfig files that were read are all that {@code conf} would read. */
  public boolean knowsAllSymbols() {
    return knowsAllSymbols;
  }

  /** Whether something other than the Kconfig files that were read may define the symbol. */
  public boolean mayBeDefinedElsewhere(String symbol) {
    return !knowsAllSymbols || outsideSymbols.contains(symbol);
  }

  /** Whether a header or an extra option of some board defines the symbol, as U-Boot's may. */
  public boolean isSetOutsideKconfig(String symbol) {
    return outsideSymbols.contains(symbol);
  }

  /** Those that something other than Kconfig may define for a board with these values. */
  public Predicate<String> outsideSymbolsOn(Function<String, Optional<String>> values) {
    return dialect.outsideSymbolsOn(values).orElse(outsideSymbols)::contains;
  }

  /** The symbols without a prompt that a module declares. Any Kconfig elsewhere may select them. */
  public Set<String> selectableFromOutside() {
    return dialect.isClosed()
        ? Set.of()
        : catalog.names().stream()
            .filter(
                name ->
                    variants().stream()
                        .map(Variant::model)
                        .filter(model -> model.declares(name))
                        .limit(1)
                        .anyMatch(model -> isModulesOwn(model, name) && model.isPromptless(name)))
            .collect(Collectors.toSet());
  }

  /** The lines that define a symbol, once for each variant that reads them. */
  public Stream<Location> definitionsOf(String symbol) {
    return variants().stream().flatMap(variant -> variant.model().definitionsOf(symbol).stream());
  }

  /** Whether the Kconfig files of a module declare the symbol, and its kernel's do not. */
  public boolean isModulesOwn(String symbol) {
    return variants().stream()
        .map(Variant::model)
        .filter(model -> model.declares(symbol))
        .limit(1)
        .anyMatch(model -> isModulesOwn(model, symbol));
  }

  private static boolean isModulesOwn(KconfigModel model, String symbol) {
    return model.definitionsOf(symbol).stream()
        .noneMatch(place -> place.path().startsWith(KERNEL_LABEL));
  }

  /** Whether a module reads a name of which no Kconfig at hand says anything. */
  public boolean isUndeclaredInModule(String symbol) {
    return !dialect.isClosed() && mayBeDefinedElsewhere(symbol) && !catalog.declares(symbol);
  }

  /**
   * The values that the tree gives a symbol. A defconfig has a say only about a string with a
   * prompt, and so about those that take that string as their default.
   */
  SortedSet<String> samplesOf(String symbol) {
    SymbolCatalog.Shape shape = catalog.shapeOf(symbol);
    SortedSet<String> samples = new TreeSet<>(shape.values());
    if (shape.type() == Type.STRING && shape.isOpen()) {
      shape.origins().forEach(origin -> samples.addAll(defconfigs.valuesOf(origin)));
    }
    return samples;
  }

  /** The strings that the tree's defconfigs set, and then the defaults of Kconfig. */
  public Stream<ConfiguredString> strings() {
    Stream<ConfiguredString> defaults =
        catalog().names().stream()
            .filter(symbol -> catalog().shapeOf(symbol).type() == Type.STRING)
            .sorted()
            .flatMap(
                symbol ->
                    variants().stream()
                        .flatMap(variant -> variant.model().definitionsOf(symbol).stream())
                        .limit(1)
                        .flatMap(
                            place ->
                                samplesOf(symbol).stream()
                                    .map(value -> new ConfiguredString(symbol, value, place))));
    return Stream.concat(defconfigs.strings(), defaults);
  }

  /** The values that the conditions of a walk compare strings and numbers with. */
  public Collection<SymbolAtom.HasValue> askedValues() {
    return askedValues;
  }

  /** The variables that the first run of make starts with, besides the symbols. */
  public Environment environment() {
    return environment.get();
  }

  private Environment makeEnvironment() {
    Environment start = architectures.commandLine.or(StartVariables.of(variables));
    Environment ofKernel =
        name ->
            List.of("VERSION", "PATCHLEVEL", "SUBLEVEL", "SRCARCH").contains(name)
                ? architectures.exported().find(name)
                : null;
    return (switch (dialect.start()) {
          case TOP_RULES -> start;
          case TOP_LISTS -> start.or(StartVariables.ofBareTree());
          case MODULES -> ofKernel.or(start).or(StartVariables.ofAnyKernel(unknowns));
        })
        .ownedBy(unknowns);
  }
}
