package org.kbuildlint.kbuild;

import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.kbuildlint.kconfig.KconfigReader;
import org.kbuildlint.kconfig.SymbolAtom;
import org.kbuildlint.kconfig.SymbolCatalog;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.Environment.Origin;
import org.kbuildlint.make.Unknowns;
import org.kbuildlint.source.BuildFiles;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** A Kbuild tree with its variants and their Kconfig models, ready to be walked. */
public final class Project {
  /** What stands before the path of a file that belongs to the kernel of an out-of-tree module. */
  public static final String KERNEL_LABEL = "<kernel>/";

  private static final Pattern SET_SWITCH =
      Pattern.compile("(?<![\\w$(){}-])(\\w++)[ \\t]*+[:+?]?=");

  final Conditions conditions = new Conditions();
  final Unknowns unknowns = new Unknowns(conditions);
  final Dialect dialect;
  final Workspace workspace;
  final Map<String, String> variables;
  final Optional<String> only;
  final Set<String> outsideSymbols;
  final Architectures architectures;

  /** The {@code CONFIG_} variables that a module's own Makefiles set. */
  final Set<String> switches = new HashSet<>();

  /** The other variables that they set, be it in a file that Kbuild does not read. */
  final Set<String> moduleVariables = new HashSet<>();

  private final boolean knowsAllSymbols;
  private final SymbolCatalog catalog;
  private final SymbolVariables symbols;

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
    this.variables = variables;
    workspace = new Workspace(dialect, kernel.map(known -> known.tree));
    outsideSymbols = dialect.outsideSymbols();
    List<KconfigReader.Root> moduleRoots = dialect.isClosed() ? List.of() : moduleKconfigs();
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
      findSwitches();
    }
    Set<String> hidden = new HashSet<>(switches);
    hidden.addAll(dialect.stageVariables());
    symbols = new SymbolVariables(this, whenQuoted(kernel.orElse(dialect)), hidden);
    kernel
        .orElse(dialect)
        .architectureSymbol()
        .filter(symbol -> !variants().get(0).name().isEmpty())
        .ifPresent(
            symbol -> {
              symbols.define(
                  symbol,
                  architectures.codes.variable(
                      number -> variants().get(number).name(), Origin.FILE));
              variants().forEach(variant -> symbols.has(symbol, variant.name()));
            });
  }

  /** The topmost Kconfig files. Those below them are theirs to source. */
  private List<KconfigReader.Root> moduleKconfigs() {
    SourceTree tree = dialect.tree;
    BuildFiles files =
        new BuildFiles() {
          @Override
          public String text(String path) throws IOException {
            return BuildFiles.bounded(tree, path);
          }

          /**
           * A module's Kconfig names its files as they would lie once it is copied into a kernel.
           */
          @Override
          public String storedAs(String path) {
            String rest = path;
            while (!tree.isFile(rest) && rest.indexOf('/') != rest.lastIndexOf('/')) {
              rest = rest.substring(rest.indexOf('/') + 1);
            }
            return tree.isFile(rest) ? rest : path;
          }
        };
    KconfigReader reader = new KconfigReader(tree, files, "");
    List<String> all =
        tree.files().stream().filter(path -> TreePaths.nameOf(path).equals("Kconfig")).toList();
    return all.stream()
        .filter(
            path ->
                all.stream()
                    .noneMatch(
                        other ->
                            !other.equals(path)
                                && TreePaths.isWithin(path, TreePaths.folderOf(other))))
        .map(path -> new KconfigReader.Root(reader, path))
        .toList();
  }

  private void findSwitches() {
    for (String path : dialect.tree.files()) {
      if (TreePaths.nameOf(path)
              .matches("(Makefile|Kbuild).*|.*\\.ma?k|dkms\\.conf|\\w*config(\\.\\w+)?")
          && !path.matches(".*\\.[ch]")) {
        SET_SWITCH
            .matcher(dialect.tree.textOrEmpty(path))
            .results()
            .map(match -> match.group(1))
            .forEach(
                name -> (name.startsWith(dialect.prefix()) ? switches : moduleVariables).add(name));
      }
    }
  }

  /** A tree without a {@code conf} of its own may have been written for either kind. */
  private Condition whenQuoted(Dialect owner) {
    return owner.tree.isFolder(owner.confFolder())
        ? Condition.of(architectures.generation.quotesForMake())
        : conditions.of(new BuildAtom.Edited("quotes"));
  }

  public Dialect dialect() {
    return dialect;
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

  Condition where(Predicate<Variant> wanted) {
    Set<Integer> numbers =
        variants().stream().filter(wanted).map(Variant::number).collect(Collectors.toSet());
    return architectures.codes.where(numbers::contains);
  }

  /** Whether something other than the Kconfig files that were read may define the symbol. */
  public boolean mayBeDefinedElsewhere(String symbol) {
    return !knowsAllSymbols || outsideSymbols.contains(symbol);
  }

  /** The values that the conditions of a walk compare strings and numbers with. */
  public Collection<SymbolAtom.HasValue> askedValues() {
    return symbols.askedValues;
  }

  /** The variables that the first run of make starts with. */
  Environment environment() {
    Environment start =
        Startup.either(Startup.either(architectures.commandLine, Startup.of(variables)), symbols);
    return switch (dialect.start()) {
      case TOP_RULES -> start;
      case TOP_LISTS -> Startup.either(start, Startup.ofBareTree());
      case MODULES -> {
        Environment kernel =
            name ->
                name.matches("VERSION|PATCHLEVEL|SUBLEVEL|SRCARCH")
                    ? architectures.exported().find(name)
                    : null;
        yield Startup.either(Startup.either(kernel, start), Startup.ofAnyKernel(unknowns));
      }
    };
  }

  /** Evaluates the Makefiles, for all variants and configurations at once. */
  public BuildGraph walk() {
    return new Walk(this).run();
  }
}
