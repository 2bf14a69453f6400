package org.kbuildlint.logic;

import java.util.Arrays;
import java.util.List;

/** Literals of a circuit that cannot all hold, with the proof of that. */
final class Nogood {
  private static final int[] NONE = {};

  final int[] literals;

  /** The literals whose operands or definitions lead from these to those of the grounds. */
  final int[] steps;

  final List<Nogood> grounds;

  /** The number of the last one that it was a part of. Refutations share their parts. */
  int lastRefutation;

  Nogood(int[] literals, int[] steps, List<Nogood> grounds) {
    this.literals = literals;
    this.steps = steps;
    this.grounds = grounds;
  }

  /** Such as a literal and its negative, or two rivals. */
  static Nogood evident(int... literals) {
    return new Nogood(literals, NONE, List.of());
  }

  boolean involves(int literal) {
    return holds(literals, literals.length, literal);
  }

  private static boolean holds(int[] some, int count, int literal) {
    for (int i = 0; i < count; i++) {
      if (some[i] == literal) {
        return true;
      }
    }
    return false;
  }

  /** That of a disjunction, where each of its operands is in one. */
  static Nogood ofBoth(int disjunction, int one, Nogood ofOne, int other, Nogood ofOther) {
    int[] literals = new int[ofOne.literals.length + ofOther.literals.length];
    int count = 0;
    literals[count++] = disjunction;
    count = ofOne.addAllBut(one, literals, count);
    count = ofOther.addAllBut(other, literals, count);
    return new Nogood(
        Arrays.copyOf(literals, count), new int[] {disjunction}, List.of(ofOne, ofOther));
  }

  private int addAllBut(int spared, int[] all, int known) {
    int count = known;
    for (int literal : literals) {
      if (literal != spared && !holds(all, known, literal)) {
        all[count++] = literal;
      }
    }
    return count;
  }
}
