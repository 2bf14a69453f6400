package org.kbuildlint.kbuild.project;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.KconfigReader;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.model.SymbolCatalog;
import org.kbuildlint.kconfig.syntax.Generation;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.Environment.Given;
import org.kbuildlint.make.Environment.Origin;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Value;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.SourceTree;

/** Finds the ways in which a tree can be configured, and reads the Kconfig model of each. */
final class Architectures {

  /** The values of {@code ARCH} and, for an architecture that runs on another, {@code SUBARCH}. */
  private record Choice(String arch, @Nullable String host) {}

  final List<Variant> variants = new ArrayList<>();
  final Generation generation;
  final VariantCodes codes;

  /** What picks the variant on make's command line. */
  Environment commandLine = name -> null;

  private final Project project;
  private final Workspace workspace;
  private final SourceTree tree;
  private final KconfigReader reader;
  private final List<KconfigReader.Root> moduleRoots;
  private Environment exported = name -> null;

  /**
   * The workspace is that of the tree that holds the architectures, which may be a module's kernel.
   */
  Architectures(
      Project project, Workspace workspace, String label, List<KconfigReader.Root> moduleRoots) {
    this.project = project;
    this.workspace = workspace;
    this.tree = workspace.tree;
    this.moduleRoots = moduleRoots;
    reader = new KconfigReader(tree, workspace.dialect.files(), label, project.names);
    generation = Generation.of(tree, workspace.dialect.confFolder());
    Dialect dialect = workspace.dialect;
    boolean byCommandLine = dialect.hasArchitectures() && dialect.architectureSymbol().isEmpty();
    List<Choice> choices = byCommandLine ? choices() : List.of();
    codes = choices.isEmpty() ? readSingleModel() : readModels(choices);
  }

  private List<Choice> choices() {
    List<String> folders =
        tree.entries("arch").keySet().stream()
            .filter(
                name ->
                    Stream.of("Makefile", "Kbuild", "Kconfig")
                        .anyMatch(file -> tree.isFile("arch/" + name + "/" + file)))
            .toList();
    Set<String> names = new LinkedHashSet<>();
    folders.forEach(folder -> names.addAll(workspace.dialect.namesOfArchitecture(folder)));
    // The top Makefile tests for the other values of ARCH, such as i386.
    ParsedMakefile.at(tree, "Makefile")
        .all(Statement.Conditional.class)
        .filter(
            test ->
                !folders.isEmpty()
                    && !test.negated()
                    && test.left().expr().variable().equals(Optional.of("ARCH"))
                    && test.left().expr() instanceof Expr.Reference)
        .flatMap(test -> Stream.ofNullable(test.right()))
        .filter(value -> value.isLiteral() && !value.text().isBlank())
        .forEach(value -> names.add(value.text().strip()));
    List<Choice> choices = new ArrayList<>();
    for (String name : names) {
      List<String> hosts =
          names.stream()
              .filter(
                  host ->
                      tree.isFile("arch/" + host + "/Makefile." + name)
                          || tree.isFile("arch/" + name + "/Makefile-" + host))
              .toList();
      (hosts.isEmpty() ? Collections.<String>singletonList(null) : hosts)
          .forEach(host -> choices.add(new Choice(name, host)));
    }
    return choices;
  }

  private VariantCodes readModels(List<Choice> choices) {
    VariantCodes codes = new VariantCodes(project.conditions, choices.size());
    Map<String, Given> picks =
        Map.of(
            "ARCH", codes.variable(number -> choices.get(number).arch, Origin.COMMAND_LINE),
            "SUBARCH", codes.variable(number -> choices.get(number).host, Origin.COMMAND_LINE));
    Given folder = codes.variable(number -> choices.get(number).arch, Origin.ENVIRONMENT);
    commandLine = name -> name.equals("SRCARCH") ? folder : picks.get(name);
    configure();
    Optional<String> only =
        project.only.filter(name -> choices.stream().anyMatch(choice -> choice.arch.equals(name)));
    List<Supplier<Variant>> readings = new ArrayList<>();
    for (int i = 0; i < choices.size(); i++) {
      int number = i;
      Function<String, Optional<String>> environment = environmentOf(number);
      String arch = choices.get(number).arch;
      String architecture = environment.apply("SRCARCH").orElse(arch);
      Optional<String> named = environment.apply("KBUILD_KCONFIG").filter(root -> !root.isEmpty());
      boolean isWanted =
          only.map(name -> name.equals(architecture) || name.equals(arch)).orElse(true);
      if (isWanted
          && tree.isFolder("arch/" + architecture)
          && named.filter(root -> !tree.isFile(root)).isEmpty()) {
        List<String> roots =
            named.map(List::of).orElse(workspace.dialect.kconfigRoots(architecture));
        readings.add(
            () ->
                new Variant(arch, architecture, number, read(roots, environment), Condition.TRUE));
      }
    }
    // The first parses the files that all of them share.
    readings.stream().limit(1).map(Supplier::get).forEach(variants::add);
    variants.addAll(DeepStack.map(readings.stream().skip(1).toList(), Supplier::get));
    return codes;
  }

  private VariantCodes readSingleModel() {
    exported = StartVariables.of(project.variables);
    Function<String, Optional<String>> environment = environmentOf(0);
    KconfigModel model =
        read(
            workspace.dialect.kconfigRoots(""),
            name -> name.equals("srctree") ? Optional.of(".") : environment.apply(name));
    Optional<String> symbol = workspace.dialect.architectureSymbol();
    List<String> names =
        symbol
            .map(name -> List.copyOf(new SymbolCatalog(List.of(model)).shapeOf(name).values()))
            .filter(values -> !values.isEmpty())
            .orElse(List.of(""));

    for (String name : names) {
      Condition premise =
          name.isEmpty()
              ? Condition.TRUE
              : project.conditions.of(new SymbolAtom.HasValue(symbol.orElseThrow(), name));
      variants.add(new Variant(name, name, variants.size(), model, premise));
    }
    return new VariantCodes(project.conditions, names.size());
  }

  /**
   * Reads the top Makefile as {@code make defconfig} would, to learn what it tells {@code conf}.
   */
  private void configure() {
    Environment start =
        commandLine
            .or(StartVariables.of(project.variables))
            .with(Map.of("MAKECMDGOALS", Value.of("defconfig")), Origin.FILE);
    Unknowns own = project.newRun("configure");
    Make make =
        new Make(
            workspace.new Files(own.conditions()),
            own,
            start.or(StartVariables.ofBareTree()).ownedBy(project.unknowns),
            Condition.TRUE);
    exported =
        own.conditions()
            .using(
                () -> {
                  make.read("Makefile", Condition.TRUE);
                  if (workspace.dialect.isBare()) {
                    make.exportAll(name -> true);
                  }
                  return make.exports();
                });
  }

  /** What the kernel's top Makefile hands to a module, as far as it is needed to configure. */
  Environment exported() {
    return exported;
  }

  private Function<String, Optional<String>> environmentOf(int number) {
    Unknowns own = project.newRun("conf " + number);
    Make reading = new Make(workspace.new Files(own.conditions()), own, exported, Condition.TRUE);
    return name -> {
      List<Word> all =
          own.conditions().using(() -> reading.isGiven(name) ? reading.texts(name) : List.of());
      List<String> texts =
          all.stream()
              .filter(text -> !VariantCodes.restrict(text.condition(), number).isFalse())
              .map(Word::text)
              .toList();
      return texts.size() == 1 && !Unknowns.isIn(texts.get(0))
          ? Optional.of(MakePaths.relative(texts.get(0).strip()))
          : Optional.empty();
    };
  }

  private KconfigModel read(
      List<String> candidates, Function<String, Optional<String>> environment) {
    Stream<KconfigReader.Root> own =
        // Where an architecture has no Kconfig file to start at, conf misses the last that it could
        // be.
        Stream.concat(
                candidates.stream().filter(tree::isFile),
                candidates.stream()
                    .filter(
                        path ->
                            path.startsWith("arch/")
                                && !Globs.expand(tree, "arch/*/Kconfig").isEmpty()))
            .limit(1)
            .map(path -> new KconfigReader.Root(reader, path, true));
    return KconfigReader.read(
        Stream.concat(workspace.dialect.isClosed() ? own : Stream.empty(), moduleRoots.stream())
            .toList(),
        project.names,
        generation,
        new KconfigReader.Environment() {
          @Override
          public Optional<String> valueOf(String name) {
            return environment.apply(name).filter(value -> !isSwitch(name, value));
          }

          @Override
          public boolean isUnset(String name) {
            return !isAssigned(name);
          }
        });
  }

  /**
   * Whether the top Makefile gives {@code conf} a y or n that is only a default, as in {@code
   * EXPERT ?= n}.
   */
  private boolean isSwitch(String variable, String value) {
    return (value.equals("y") || value.equals("n"))
        && !project.variables.containsKey(variable)
        && ParsedMakefile.at(tree, "Makefile")
            .assignments()
            .anyMatch(
                assign ->
                    assign.operator() == Statement.Operator.IF_UNDEFINED
                        && assign.name().text().equals(variable));
  }

  /** Whether one of the Makefiles that make reads before it runs {@code conf} may set it. */
  private boolean isAssigned(String variable) {
    return Stream.concat(
            Stream.of("Makefile", workspace.dialect.confFolder() + "/Makefile"),
            Stream.of("*.mk", "scripts/*.include", "arch/*/Makefile")
                .flatMap(pattern -> Globs.expand(tree, pattern).stream()))
        .anyMatch(path -> ParsedMakefile.at(tree, path).assignedNames().contains(variable));
  }
}
