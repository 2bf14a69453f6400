package org.kbuildlint.analysis.symbols;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.Entry;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Property;
import org.kbuildlint.kconfig.syntax.Statement;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Presence;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;

/**
 * What uses the symbols of a closed tree. Whatever may be a use counts as one: the bare name, a
 * name that may be pasted together, and files that the build never reads. Comments in C and in
 * Makefiles, documents and the lines of a defconfig do not.
 */
public final class SymbolUses {
  private final Analysis analysis;
  private final List<KconfigModel> models;
  private final SortedSet<String> freeInKconfig;
  private final Supplier<Map<String, Set<String>>> files;

  private SymbolUses(Analysis analysis) {
    this.analysis = analysis;
    models = analysis.project().variants().stream().map(Variant::model).distinct().toList();
    freeInKconfig = seesWholeTree() ? findFreeInKconfig() : new TreeSet<>();
    files =
        Lazy.of(
            () ->
                new SymbolSearch(
                        analysis.project().dialect(),
                        freeInKconfig,
                        analysis.project().catalog()::declares)
                    .filesUsing(this::isRead));
  }

  public static SymbolUses of(Analysis analysis) {
    return analysis.part(SymbolUses.class, SymbolUses::new);
  }

  /**
   * The symbols that neither an expression of Kconfig nor conf itself uses. There are none if a
   * part of the tree, which could use any symbol, is out of sight.
   */
  public SortedSet<String> unusedByKconfig() {
    return Collections.unmodifiableSortedSet(freeInKconfig);
  }

  /** For one of those, the other files that may use it. */
  public Set<String> filesUsing(String symbol) {
    return files.get().getOrDefault(symbol, Set.of());
  }

  /** The symbol as each architecture that has it defines it. */
  public Stream<Symbol> definitionsOf(String symbol) {
    return models.stream().filter(model -> model.declares(symbol)).map(model -> model.get(symbol));
  }

  /** BusyBox keeps its Kconfig text in the sources, whose code has to be searched all the same. */
  private boolean isRead(String path) {
    return !FileKind.isCode(path)
        && models.stream().anyMatch(model -> model.files().contains(path));
  }

  private boolean seesWholeTree() {
    SourceTree tree = analysis.tree();
    Set<Problem> incomplete = Set.copyOf(analysis.problems());
    return analysis.project().dialect().isClosed()
        && !tree.omits("")
        && analysis.graph().doubts().stream()
            .filter(doubt -> incomplete.contains(doubt.problem()))
            .noneMatch(doubt -> tree.presenceOf(doubt.files().glob()) instanceof Presence.Opaque);
  }

  private SortedSet<String> findFreeInKconfig() {
    Set<String> unused = new HashSet<>(analysis.project().catalog().names());
    // The architectures share most statements.
    Set<Statement> seen = new HashSet<>();
    for (KconfigModel model : models) {
      for (Entry entry : model.entries()) {
        if (seen.add(entry.statement())) {
          forEachUse(entry.statement(), unused::remove);
        }
      }
      model.entriesOfChoices().stream()
          .map(Entry::defined)
          .filter(symbol -> symbol.choice() != null)
          .forEach(member -> unused.remove(member.name));
      Stream.ofNullable(model.modules()).forEach(symbol -> unused.remove(symbol.name));
      unused.removeIf(
          symbol -> model.isDoubtful(symbol) || !model.hasAllFiles() && model.declares(symbol));
    }
    unused.removeAll(analysis.settings().freeSymbols());
    return new TreeSet<>(unused);
  }

  private static void forEachUse(Statement statement, Consumer<String> use) {
    if (statement.is(Statement.Flag.HAS_OPTION) || statement.is(Statement.Flag.TRANSITIONAL)) {
      use.accept(statement.text);
    }
    Consumer<Expr> visitor =
        expr -> {
          if (expr instanceof Expr.Ref ref
              && !(statement.kind == Statement.Kind.CONFIG && ref.name().equals(statement.text))) {
            use.accept(ref.name());
          } else if (expr instanceof Expr.Constant constant && constant.text().contains("$")) {
            // Up to Linux 4.17, conf puts a symbol's value in place of $NAME.
            SymbolSearch.wordsIn(constant.text()).forEach(use);
          }
        };
    for (Property property : statement.properties) {
      if (property.isSelectOrImply()) {
        property.condition().forEach(visitor);
      } else {
        property.forEachExpr(visitor);
      }
    }
  }
}
