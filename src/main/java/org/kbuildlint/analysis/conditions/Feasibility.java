package org.kbuildlint.analysis.conditions;

import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.project.BuildAtom;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.semantics.FreeSymbols;
import org.kbuildlint.kconfig.solve.ConfigSpace;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.kconfig.solve.SharedProofs;
import org.kbuildlint.logic.Atom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.logic.Restriction;
import org.kbuildlint.logic.Restriction.Fate;
import org.kbuildlint.make.value.Gate;
import org.kbuildlint.make.value.Probe;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Lazy;

/** Answers whether any configuration of any variant meets a condition of the build. */
public final class Feasibility {
  /**
   * A configuration that shows something.
   *
   * @param architecture empty in a tree that has none
   * @param settings the few that it takes, starting from the defaults; found only if they are read
   */
  public record Example(String architecture, List<String> settings) {
    /** Words to end a sentence with, such as " (x86, with A=y)". */
    public String inBrackets() {
      String where =
          architecture
              + (architecture.isEmpty() || settings.isEmpty() ? "" : ", ")
              + (settings.isEmpty() ? "" : "with " + String.join(" ", settings));
      return where.isEmpty() ? "" : " (" + where + ")";
    }
  }

  /** Gives a file the benefit of every doubt: any goal, any toolchain, any value of a switch. */
  private final Restriction generous = restriction(Fate.EITHER, Fate.EITHER);

  /** Takes the Makefiles' switches as they are set. */
  private final Restriction asWritten = restriction(Fate.FALSE, Fate.EITHER);

  private final Restriction defaultGoal = restriction(Fate.FALSE, Fate.FALSE);
  private final OpenWorld openWorld;
  private final List<Variant> variants;
  private final Map<KconfigModel, ConfigSpace> spaces = new IdentityHashMap<>();
  private final Map<Condition, Possibility> known = new HashMap<>();
  private final Map<Variant, Predicate<Condition>> roughTests = new HashMap<>();
  private final Set<String> limits = new ConcurrentSkipListSet<>();

  public Feasibility(Project project, Set<String> namedFree) {
    openWorld = new OpenWorld(project);
    FreeSymbols freeSymbols =
        new FreeSymbols(openWorld.freeWith(namedFree), project::mayBeDefinedElsewhere);

    SharedProofs proofs =
        new SharedProofs((int) project.variants().stream().map(Variant::model).distinct().count());
    for (Variant variant : project.variants()) {

      spaces.computeIfAbsent(
          variant.model(),
          model -> new ConfigSpace(model, freeSymbols, project.askedValues(), proofs));
    }
    // The largest model tends to allow the most, so it is asked first.
    variants =
        project.variants().stream()
            .sorted(Comparator.comparingInt(variant -> -variant.model().size()))
            .toList();
  }

  private Feasibility(Feasibility whole, List<Variant> variants) {
    this.variants = variants;
    openWorld = whole.openWorld;
    spaces.putAll(whole.spaces);
  }

  /** The same questions, asked of some variants only. */
  public Feasibility limitedTo(List<Variant> some) {
    return new Feasibility(this, some);
  }

  private static Restriction restriction(Fate switches, Fate otherGoal) {
    return new Restriction(
        atom -> {
          if (atom instanceof SymbolAtom || atom instanceof BuildAtom.VariantBit) {
            return Fate.KEPT;
          }
          if (atom instanceof BuildAtom.Ghost ghost) {
            return ghost.isSwitch() ? switches : Fate.FALSE;
          }
          return atom instanceof BuildAtom.Allowance
              ? switches
              : atom instanceof BuildAtom.OtherGoal ? otherGoal : Fate.EITHER;
        });
  }

  /** In the order in which examples are looked for. */
  public List<Variant> variants() {
    return variants;
  }

  public ConfigSpace spaceOf(Variant variant) {
    return Objects.requireNonNull(spaces.get(variant.model()));
  }

  /** A condition on symbols and variants alone, which holds wherever this one may. */
  public Condition generously(Condition condition) {
    return apply(generous, condition, Condition.TRUE);
  }

  /** The same with the switches as the Makefiles set them, under which a fault is one. */
  public Condition asWritten(Condition condition) {
    return apply(asWritten, condition, Condition.FALSE);
  }

  /** The same for a plain {@code make}, with no goal named. */
  public Condition byDefault(Condition condition) {
    return apply(defaultGoal, condition, Condition.TRUE);
  }

  /**
   * When the condition holds for a plain {@code make}, however all that we do not know turns out.
   */
  public Condition surelyByDefault(Condition condition) {
    return byDefault(condition.not()).not();
  }

  private Condition apply(Restriction restriction, Condition condition, Condition safe) {
    try {
      return restriction.apply(condition);
    } catch (LimitException e) {
      limits.add(e.getMessage());
      return safe;
    }
  }

  /**
   * The gates that a step stands behind. Where architectures spell a word alike, its trail is that
   * of one of them, whose gates say nothing about the others.
   */
  public List<Gate> gatesOf(Node.Step step) {
    Condition taken = both(step.from().reach(), step.word().condition());
    List<Variant> takers =
        variants.stream().filter(variant -> !variant.restrict(taken).isFalse()).toList();
    return step.word().written().gates().stream()
        .filter(
            gate ->
                takers.isEmpty()
                    || takers.stream()
                        .anyMatch(variant -> !variant.restrict(gate.condition()).isFalse()))
        .toList();
  }

  /** Both, or just the first where that would go past a limit. */
  public Condition both(Condition first, Condition second) {
    try {
      return first.and(second);
    } catch (LimitException e) {
      limits.add(e.getMessage());
      return first;
    }
  }

  /** Either, or always where that would go past a limit. What it guards then counts as built. */
  public Condition either(Condition first, Condition second) {
    try {
      return first.or(second);
    } catch (LimitException tooComplex) {
      return Condition.TRUE;
    }
  }

  /** The same for any number of conditions. */
  public Condition any(Stream<Condition> conditions) {
    return conditions.reduce(Condition.FALSE, this::either);
  }

  /** When the build comes to one of the nodes other than for a module; past a limit, at all. */
  public Condition whenOutsideModules(List<Node> nodes) {
    try {
      return any(nodes.stream().map(Node::reachOutsideModules));
    } catch (LimitException tooComplex) {
      return any(nodes.stream().map(Node::reach));
    }
  }

  public Possibility of(Condition condition) {
    Condition plain = generously(condition);
    Possibility answer = known.get(plain);
    if (answer == null) {
      answer = search(plain);
      known.put(plain, answer);
    }
    return answer;
  }

  /**
   * A quick test that may miss: whether the condition is known to be met, or is by a broad
   * configuration.
   */
  public boolean isWitnessed(Condition condition) {
    Condition plain = generously(condition);
    return known.get(plain) == Possibility.YES
        || !variants.isEmpty()
            && spaceOf(variants.get(0)).isWitnessed(variants.get(0).narrow(plain));
  }

  public boolean isImpossible(Condition condition) {
    return of(condition) == Possibility.NO;
  }

  private Possibility search(Condition plain) {
    if (spaces.size() == 1
        && variants.size() > 1
        && (plain.isConstant() || !(plain.atom() instanceof BuildAtom.VariantBit))) {
      return spaceOf(variants.get(0)).decide(plain);
    }
    for (Variant variant : variants) {
      if (!variant.restrict(plain).isFalse()
          && spaceOf(variant).isWitnessed(variant.narrow(plain))) {
        return Possibility.YES;
      }
    }
    if (spaces.size() == 1 && variants.size() > 1) {
      return spaceOf(variants.get(0)).decide(narrowedToAny(variants, plain));
    }
    Possibility best = Possibility.NO;
    for (int i = 0; i < variants.size() && best != Possibility.YES; i++) {
      best = best.or(in(variants.get(i), plain));
    }
    return best;
  }

  /** Threads may ask at the same time about variants that have different models. */
  public Possibility in(Variant variant, Condition condition) {
    return spaceOf(variant).decide(variant.narrow(generously(condition)));
  }

  /**
   * The variants in which the condition may hold. Where the board picks the architecture, an exact
   * answer would take in every board, so there may be too many.
   */
  public List<Variant> roughlyMeeting(Condition condition) {
    return variants.stream()
        .filter(variant -> roughTestFor(variant).test(variant.restrict(generously(condition))))
        .toList();
  }

  /** The test takes a condition that is restricted to the variant. */
  public Predicate<Condition> roughTestFor(Variant variant) {
    ConfigSpace space = spaceOf(variant);
    return variant.premise().isTrue()
        ? condition -> space.decide(condition) != Possibility.NO
        : roughTests.computeIfAbsent(variant, absent -> space.roughlyGiven(variant.premise()));
  }

  /** Whether none of these variants can meet the condition. */
  public boolean isImpossibleIn(List<Variant> some, Condition condition) {
    if (spaces.size() == 1 && some.size() > 1) {
      return isImpossible(condition)
          || some.size() < variants.size()
              && spaceOf(some.get(0)).decide(narrowedToAny(some, condition)) == Possibility.NO;
    }
    return some.stream().allMatch(variant -> in(variant, condition) == Possibility.NO);
  }

  /**
   * The symbol to blame for a goal that these variants cannot meet: the first that would let them
   * if it had another value, or else the first of all.
   */
  public Optional<String> decidingSymbol(List<String> symbols, Condition goal, List<Variant> some) {
    return symbols.stream()
        .filter(
            symbol ->
                symbols.size() > 1
                    && !isImpossibleIn(some, SymbolAtom.forgetting(List.of(symbol), goal)))
        .findFirst()
        .or(() -> symbols.stream().findFirst());
  }

  private Condition narrowedToAny(List<Variant> some, Condition condition) {
    return some.stream()
        .map(variant -> variant.narrow(generously(condition)))
        .reduce(Condition.FALSE, Condition::or);
  }

  /** Nothing unless the condition is known to hold somewhere, with the switches as written. */
  public Optional<Example> example(Condition condition) {
    return exampleOf(whatever(asWritten(condition), Set.of()));
  }

  /** The same for a listed word, which may stand behind one gate of an open world. */
  public Optional<Example> example(Condition condition, Node from, Word word) {
    Condition plain = asWritten(condition);
    return example(condition)
        .or(
            () ->
                openWorld.listGates(plain, from, word).stream()
                    .flatMap(gate -> exampleOf(whatever(plain, Set.of(gate))).stream())
                    .findFirst());
  }

  /**
   * The same for a clash of two lines. It may hang on one probe of the build machine, but two
   * probes may well exclude each other.
   */
  public Optional<Example> exampleOfClash(Condition condition) {
    List<Atom> probes = condition.atoms().stream().filter(Probe.class::isInstance).toList();
    if (probes.size() < 2) {
      return example(condition);
    }
    return probes.stream()
        .map(
            kept ->
                new Restriction(
                    atom -> atom instanceof Probe && !atom.equals(kept) ? Fate.EITHER : Fate.KEPT))
        .flatMap(others -> example(apply(others, condition.not(), Condition.TRUE).not()).stream())
        .min(Comparator.comparing(Example::inBrackets));
  }

  /** Where a condition holds whatever the assumed symbols are, but for some. */
  private Condition whatever(Condition condition, Set<String> kept) {
    return openWorld
        .forgetting(condition, kept)
        .map(some -> apply(some, condition.not(), Condition.TRUE).not())
        .orElse(condition);
  }

  private Optional<Example> exampleOf(Condition plain) {
    return of(plain) != Possibility.YES
        ? Optional.empty()
        : variants.stream()
            .filter(variant -> in(variant, plain) == Possibility.YES)
            .findFirst()
            .map(
                variant ->
                    new Example(
                        variant.architecture(),
                        Lazy.list(() -> spaceOf(variant).settingsFor(variant.narrow(plain)))));
  }

  /** Has a limit reported that other work on the conditions has reached. */
  public void noteLimit(String reason) {
    limits.add(reason);
  }

  /** The limits that have left some answer open. */
  public List<String> limitsReached() {
    return Stream.concat(
            limits.stream(),
            spaces.values().stream().flatMap(space -> space.limitReached().stream()))
        .distinct()
        .sorted()
        .toList();
  }
}
