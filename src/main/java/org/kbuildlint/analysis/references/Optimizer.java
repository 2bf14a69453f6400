package org.kbuildlint.analysis.references;

import java.util.function.Supplier;
import org.kbuildlint.source.Lazy;

/**
 * What an optimizing compiler may work out in one file. Its parts ask each other, and each
 * remembers its answers.
 */
final class Optimizer {
  final Scope scope;
  final Constness constness;
  final DefinitionValues definitions;
  final LocalVariables localVariables;
  final FileVariables fileVariables;
  final Guards guards;
  final Addresses addresses;
  final Emission emission;

  /** Whether each write to a static variable counts, whatever tests stand before it. */
  final boolean isRough;

  /**
   * The same in its rough form. The tests before a write are judged there, since they may read the
   * variable itself.
   */
  final Supplier<Optimizer> rough;

  Optimizer(Scope scope) {
    this(scope, false);
  }

  private Optimizer(Scope scope, boolean isRough) {
    this.scope = scope;
    this.isRough = isRough;
    rough = Lazy.of(() -> new Optimizer(scope, true));
    constness = new Constness(this);
    definitions = new DefinitionValues(this);
    localVariables = new LocalVariables(this);
    fileVariables = new FileVariables(this);
    guards = new Guards(this);
    addresses = new Addresses(this, false);
    emission = new Emission(this);
  }
}
