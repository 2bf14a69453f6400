package org.kbuildlint.logic;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The literals that a {@link BacktrackingSearch} wants to hold, in the order in which it came to
 * want them. Each but the first is there for an earlier one, its cause. A demand is passed on once
 * its operands, one of them, or its definition are demanded too.
 */
final class GoalTrail {
  private static final int FIRST_ROOM = 1 << 6;

  private final Circuit circuit;

  // By place.
  private int[] literals = new int[FIRST_ROOM];
  private int[] causes = new int[FIRST_ROOM];
  private boolean[] isPassedOn = new boolean[FIRST_ROOM];
  private int size;

  /** In pairs: a place that has been passed on, and how many demands there were then. */
  private int[] passings = new int[2 * FIRST_ROOM];

  private int passingsEnd;

  /** By {@link Circuit#indexOf}: one more than the literal's place, or 0. */
  private int[] places = {};

  /** The same index: the last nogood that the literal was found in. It outlasts the question. */
  private @Nullable Nogood[] nogoods = {};

  /** By rivalry: the one that is demanded, or 0. */
  private int[] winners = {};

  GoalTrail(Circuit circuit) {
    this.circuit = circuit;
  }

  int size() {
    return size;
  }

  int literalAt(int place) {
    return literals[place];
  }

  boolean isPassedOn(int place) {
    return isPassedOn[place];
  }

  void passOn(int place) {
    isPassedOn[place] = true;
    passings[passingsEnd++] = place;
    passings[passingsEnd++] = size;
  }

  boolean has(int literal) {
    int index = Circuit.indexOf(literal);
    return index < places.length && places[index] != 0;
  }

  private int placeOf(int literal) {
    return places[Circuit.indexOf(literal)] - 1;
  }

  /** Adds a literal that is not there yet. Returns its nogood with the others, if one is known. */
  @Nullable Nogood add(int literal, int cause) {
    makeRoom();
    literals[size] = literal;
    causes[size] = cause;

    places[Circuit.indexOf(literal)] = ++size;
    if (literal == SatSolver.FALSE) {
      return Nogood.evident(literal);
    }
    if (has(-literal)) {
      return Nogood.evident(literal, -literal);
    }
    int rivalry = circuit.rivalryOf(literal);
    if (rivalry != Circuit.NO_RIVALRY) {
      if (winners[rivalry] != 0) {
        return Nogood.evident(literal, winners[rivalry]);
      }
      winners[rivalry] = literal;
    }
    Nogood known = nogoods[Circuit.indexOf(literal)];
    return known != null && hasAll(known.literals) ? known : null;
  }

  private boolean hasAll(int[] some) {
    for (int literal : some) {
      if (!has(literal)) {
        return false;
      }
    }
    return true;
  }

  private void makeRoom() {
    if (size == literals.length) {
      literals = Arrays.copyOf(literals, 2 * size);
      causes = Arrays.copyOf(causes, 2 * size);
      isPassedOn = Arrays.copyOf(isPassedOn, 2 * size);
      passings = Arrays.copyOf(passings, 4 * size);
    }
    if (places.length < 2 * circuit.size()) {
      places = Arrays.copyOf(places, 3 * circuit.size());
      nogoods = Arrays.copyOf(nogoods, places.length);
    }
    if (winners.length <= circuit.rivalries()) {
      winners = Arrays.copyOf(winners, 2 * circuit.rivalries() + 1);
    }
  }

  void remember(int literal, Nogood nogood) {
    nogoods[Circuit.indexOf(literal)] = nogood;
  }

  /** Drops all but the first so many. What has been passed on since is open again. */
  void keep(int count) {
    for (; passingsEnd > 0 && passings[passingsEnd - 1] >= count; passingsEnd -= 2) {
      isPassedOn[passings[passingsEnd - 2]] = false;
    }
    while (size > count) {
      int literal = literals[--size];
      places[Circuit.indexOf(literal)] = 0;

      int rivalry = circuit.rivalryOf(literal);
      if (rivalry < winners.length && winners[rivalry] == literal) {
        winners[rivalry] = 0;
      }
    }
  }

  /** The nogood with each literal after a place replaced by the cause that it has up to there. */
  Nogood tracedBack(Nogood nogood, int last) {
    BitSet pending = new BitSet();
    for (int literal : nogood.literals) {
      pending.set(placeOf(literal));
    }
    if (pending.length() <= last + 1) {
      return nogood;
    }
    int[] steps = new int[pending.length() - last];
    int count = 0;
    for (int place = pending.length() - 1; place > last; place = pending.previousSetBit(place)) {
      pending.clear(place);
      pending.set(causes[place]);
      steps[count++] = literals[causes[place]];
    }
    int[] traced = new int[pending.cardinality()];
    for (int i = 0, place = -1; i < traced.length; i++) {
      place = pending.nextSetBit(place + 1);
      traced[i] = literals[place];
    }
    return new Nogood(traced, Arrays.copyOf(steps, count), List.of(nogood));
  }
}
