package org.kbuildlint.kbuild.project;

import org.kbuildlint.logic.Atom;
import org.kbuildlint.make.value.Span;

/** What a presence condition can ask about the build, beyond the configuration. */
public sealed interface BuildAtom extends Atom {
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

  /** A variable has another value than the tree gives it. It counts as a switch. */
  record Edited(String variable) implements BuildAtom {}
}
