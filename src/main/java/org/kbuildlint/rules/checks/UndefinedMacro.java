package org.kbuildlint.rules.checks;

import java.util.List;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.blocks.Blocks;
import org.kbuildlint.analysis.gates.RootCauses;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;

/** A test of a {@code CONFIG_} name that nothing defines, or of a symbol without its prefix. */
final class UndefinedMacro implements Check {
  static final String KEY = "undefined-macro";

  @Override
  public boolean readsDirectives() {
    return true;
  }

  @Override
  public List<Finding> findings(Analysis analysis) {
    return Blocks.of(analysis).undefined().stream()
        .map(
            test ->
                new Finding(
                    KEY,
                    test.location(),
                    test.macro(),
                    test.macro()
                        + " is never defined: "
                        + (test.lacksPrefix()
                            ? "it is a Kconfig symbol without its prefix"
                            : "no Kconfig file, #define or -D gives it")
                        + test.meant().map(name -> "; did you mean " + name + "?").orElse(""),
                    List.of(),
                    List.of(),
                    test.lacksPrefix()
                        ? test.macro() + " lacks its prefix in " + test.location().path()
                        : RootCauses.undefined(test.macro())))
        .toList();
  }
}
