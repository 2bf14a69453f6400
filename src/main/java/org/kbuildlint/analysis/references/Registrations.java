package org.kbuildlint.analysis.references;

import java.util.List;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.Declaration;

/** Knows the macros that hand a function or a driver to the kernel's start-up code. */
final class Registrations {
  private static final int MAX_DEPTH = 10;

  private Registrations() {}

  /** When a line such as {@code module_init(f)} or {@code module_pci_driver(d)} keeps a use. */
  static AllOf whenRegistered(Use use, Optimizer optimizer) {
    Declaration invocation = use.owner().declaration();
    String macro = invocation.name();
    // The way to a reference in the macro itself leads through a function that it registers.
    if (isRegistration(use.tokens(), invocation.nameAt())
        || use.token() == invocation.nameAt() && registers(macro, optimizer.scope, 0)) {
      return AllOf.TRUE;
    }
    return macro.contains("_driver") && use.token() == use.body().from()
        ? optimizer.addresses.whenKeptBy(use.owner(), invocation.nameAt(), use.token())
        : AllOf.FALSE;
  }

  /** Whether the function with this body is registered right after its end. */
  static boolean follows(CTokens tokens, Range statements) {
    int macro = statements.to() + 1;
    int endOfName = tokens.partner(statements.from() - 2) - 1;
    return isRegistration(tokens, macro)
        && tokens.is(tokens.partner(macro + 1) - 1, tokens.text(endOfName));
  }

  private static boolean isRegistration(CTokens tokens, int at) {
    String macro = tokens.text(at);
    return macro.equals("module_init") || macro.contains("_initcall") && !macro.startsWith("_");
  }

  /**
   * Whether a macro defines a function and registers it, or does nothing but call one that does.
   */
  private static boolean registers(String name, Scope scope, int depth) {
    List<Local> definitions = depth < MAX_DEPTH ? scope.definitionsOf(name) : List.of();
    return !definitions.isEmpty()
        && definitions.stream().allMatch(one -> registers(one.declaration(), scope, depth));
  }

  private static boolean registers(Declaration macro, Scope scope, int depth) {
    CTokens tokens = macro.tokens();
    int first = macro.body().from();
    if (tokens.is(first, "static")) {
      return macro.body().indices().anyMatch(at -> isRegistration(tokens, at));
    }
    Range rest = new Range(tokens.next(first + 1), macro.body().to());
    return rest.indices().allMatch(at -> tokens.is(at, ";"))
        && registers(tokens.text(first), scope, depth + 1);
  }
}
