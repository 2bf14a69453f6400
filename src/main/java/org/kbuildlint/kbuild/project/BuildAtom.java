package org.kbuildlint.kbuild.project;

import org.kbuildlint.logic.Atom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.make.value.Span;

/** What a presence condition can ask about the build, beyond the configuration. */
public sealed interface BuildAtom extends Atom {
  /** Whether an atom holds only where the tree is not taken as it is written. */
  static boolean isSwitch(Atom atom) {
    return atom instanceof Allowance || atom instanceof Ghost ghost && ghost.isSwitch;
  }

  /** One binary digit of the number of the variant that is built. */
  record VariantBit(int position) implements BuildAtom {}

  /** The user asks make for something other than its default goal. */
  record OtherGoal() implements BuildAtom {}

  /**
   * A gate that nothing in the tree opens is open all the same.
   *
   * @param isSwitch whether it reads a variable that a Makefile sets, which people may edit. What
   *     is behind a switch is neither dead nor at fault; what is behind any other ghost is dead.
   */
  record Ghost(Span gate, boolean isElse, boolean isSwitch) implements BuildAtom {}

  /**
   * Something that may be so, though the tree does not say it. Like the ghost of a switch, it keeps
   * files from being dead, and never supports a finding.
   *
   * @param subject the variable, symbol or place that it is about, or empty
   */
  record Allowance(Kind kind, String subject) implements BuildAtom {
    /** What is allowed for. */
    public enum Kind {
      /** A variable has another value than the tree gives it. */
      OTHER_VALUE,
      /** A user has typed a text into a string, or one from which a function makes that text. */
      TYPED_TEXT,
      /** A board's header defines a symbol that Kconfig leaves off. */
      DEFINED_BY_HEADER,
      /** A user has make enter a folder that the build only asks for other goals. */
      ENTERED_BY_HAND,
      /** A command has an outcome that nothing in the tree speaks for. */
      COMMAND_OUTCOME,
      /** A {@code conf} that is not at hand gives strings to make in their quotes. */
      QUOTED_STRINGS,
      /** Some switch or other is turned; it stands for several, to keep a condition small. */
      ANY_SWITCH,
      /** A condition holds that was too complex to work out. */
      TOO_COMPLEX
    }

    public static Condition of(Conditions conditions, Kind kind, String subject) {
      return conditions.of(new Allowance(kind, subject));
    }
  }
}
