package org.kbuildlint.analysis.references;

import java.util.stream.Stream;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.preprocessor.BlockScope;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.Declaration;
import org.kbuildlint.preprocessor.Declaration.Kind;

/** A token in the body of a definition that names a function, a variable or a parameter. */
record Use(Local owner, int token) {
  CTokens tokens() {
    return owner.declaration().tokens();
  }

  Range body() {
    return owner.declaration().body();
  }

  /** Whether no operator follows, so that the name stands for the whole thing. */
  boolean endsOperand() {
    return tokens().endsOperand(token + 1);
  }

  /**
   * The places where a definition names a function or a variable from outside it. An invocation
   * such as {@code module_pci_driver} is a use of the macro too.
   */
  static Stream<Use> allIn(Local owner, String name) {
    Declaration one = owner.declaration();
    return one.kind() == Kind.INVOCATION && one.name().equals(name)
        ? Stream.of(new Use(owner, one.nameAt()))
        : new BlockScope(one).outerOccurrencesOf(name).mapToObj(at -> new Use(owner, at));
  }
}
