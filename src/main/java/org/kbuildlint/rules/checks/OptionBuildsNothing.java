package org.kbuildlint.rules.checks;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.symbols.GatedUnits;
import org.kbuildlint.analysis.symbols.GatedUnits.Listing;
import org.kbuildlint.analysis.symbols.SymbolUses;
import org.kbuildlint.kbuild.graph.BuildGraph.Folder;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;

/** An option that can be on while the build does not enter the folder that lists its units. */
final class OptionBuildsNothing implements Check {
  static final String KEY = "option-builds-nothing";

  /** It offers options on machines that they are not for, so nobody misses their drivers there. */
  private static final String COMPILE_TEST = "COMPILE_TEST";

  @Override
  public List<Finding> findings(Analysis analysis) {
    GatedUnits units = new GatedUnits(analysis);
    SymbolUses uses = SymbolUses.of(analysis);
    return uses.unusedByKconfig().stream()
        .filter(name -> uses.definitionsOf(name).allMatch(OptionBuildsNothing::isOption))
        .flatMap(name -> units.behind(name).stream())
        .flatMap(listing -> finding(listing, uses, analysis).stream())
        .toList();
  }

  private static boolean isOption(Symbol symbol) {
    return symbol.type().isSwitch() && !symbol.prompts().isEmpty();
  }

  private static Optional<Finding> finding(Listing listing, SymbolUses uses, Analysis analysis) {
    String symbol = listing.symbol();
    Feasibility feasibility = analysis.feasibility();
    Condition read = feasibility.generously(listing.whenRead());
    Condition on =
        enabled(symbol, analysis)
            .andNot(enabled(COMPILE_TEST, analysis))
            .and(analysis.project().variantsMeeting(read));
    // What is never built has the finding of its gate.
    if (feasibility.of(on.andNot(read)) != Possibility.YES
        || !uses.filesUsing(symbol).stream().allMatch(listing::holds)
        || !analysis.isSettled(listing.place().path())
        || feasibility.isImpossible(listing.whenBuilt())) {
      return Optional.empty();
    }
    Condition idle =
        on.andNot(feasibility.generously(feasibility.either(read, listing.whenBuilt())));
    Folder closed = listing.topmostClosedFolder(idle);
    return feasibility
        .example(idle.andNot(feasibility.generously(closed.whenRead())))
        .map(
            example ->
                new Finding(
                    KEY,
                    listing.place(),
                    symbol,
                    "%s can be on while nothing that it lists is built%s: the build then does not enter %s/"
                        .formatted(symbol, example.inBrackets(), closed.path()),
                    Stream.concat(
                            Evidence.entrancesOf(closed),
                            analysis.project().notesOn(symbol).stream())
                        .toList(),
                    List.of(),
                    "options do not depend on what opens " + closed.path() + "/"));
  }

  private static Condition enabled(String symbol, Analysis analysis) {
    return analysis.project().conditions().of(new SymbolAtom.Enabled(symbol));
  }
}
