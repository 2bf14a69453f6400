package org.kbuildlint.analysis.blocks;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.logic.Condition;

/** The macros that configuring writes for the symbols of Kconfig. */
final class SymbolMacros {
  private static final String FLAG_PREFIX = "ENABLE_";

  private final Project project;
  private final String prefix;
  private final String suffix;

  /** Whether each symbol also has a macro that is always defined, as 0 or 1, as in BusyBox. */
  private final boolean hasFlags;

  private final Map<String, Optional<Macro>> known = new HashMap<>();

  SymbolMacros(Project project) {
    this.project = project;
    // Without a prefix, the names would collide with those of the program.
    suffix = project.dialect().prefix().isEmpty() ? "__" : "";
    prefix = project.dialect().prefix() + suffix;
    hasFlags =
        project
            .dialect()
            .tree()
            .textOrEmpty("scripts/kconfig/confdata.c")
            .contains("#define " + FLAG_PREFIX + "%s");
  }

  String macroFor(String symbol) {
    return prefix + symbol + suffix;
  }

  /** Whether only Kconfig has names of this form, so that an unknown one is a slip. */
  boolean isReserved(String macro) {
    return suffix.isEmpty() && stemOf(macro).isPresent();
  }

  /** What stands between prefix and suffix, be it a symbol or not. */
  Optional<String> stemOf(String macro) {
    return macro.length() > prefix.length() + suffix.length()
            && macro.startsWith(prefix)
            && macro.endsWith(suffix)
        ? Optional.of(macro.substring(prefix.length(), macro.length() - suffix.length()))
        : Optional.empty();
  }

  /** The symbol that a macro stands for, in any of its forms. */
  Optional<String> symbolOf(String macro) {
    if (hasFlags && macro.startsWith(FLAG_PREFIX)) {
      return Optional.of(macro.substring(FLAG_PREFIX.length())).filter(project.catalog()::declares);
    }
    Optional<String> stem = stemOf(macro);
    return stem.filter(project.catalog()::declares)
        .or(() -> stem.map(SymbolMacros::withoutModule).filter(name -> isSymbol(name, macro)));
  }

  static String withoutModule(String name) {
    return name.endsWith(Evaluator.MODULE_SUFFIX)
        ? name.substring(0, name.length() - Evaluator.MODULE_SUFFIX.length())
        : name;
  }

  private boolean isSymbol(String name, String macro) {
    return project.catalog().declares(name)
        || isReserved(macro) && project.isUndeclaredInModule(name);
  }

  boolean isText(String macro) {
    return symbolOf(macro).filter(symbol -> typeOf(symbol).isText()).isPresent();
  }

  /** Nothing for a macro that is no symbol's. */
  Optional<Macro> meaningOf(String macro) {
    return known.computeIfAbsent(
        macro, absent -> symbolOf(macro).map(symbol -> make(macro, symbol)));
  }

  private Macro make(String macro, String symbol) {
    if (stemOf(macro).isEmpty()) {
      Outcomes flag = Outcomes.truth(definedFor(symbol));
      return typeOf(symbol).isText()
          ? Macro.UNKNOWN
          : new Macro(Outcomes.ANY, flag, flag, Optional.empty());
    }
    String stem = stemOf(macro).orElseThrow();
    if (!stem.equals(symbol)) {
      return Macro.oneWhere(moduleFor(symbol));
    }
    // A symbol may be named as another's module form is.
    String shorter = withoutModule(stem);
    return !shorter.equals(stem)
            && project.catalog().declares(shorter)
            && !moduleFor(shorter).isFalse()
        ? Macro.oneWhere(definedFor(symbol).or(moduleFor(shorter)))
        : plain(symbol);
  }

  private Macro plain(String symbol) {
    Condition defined = definedFor(symbol);
    Outcomes truth = Outcomes.truth(defined);
    Type type = typeOf(symbol);
    if (type.isSwitch()) {
      return Macro.oneWhere(defined);
    }
    if (type == Type.NONE || type == Type.STRING) {
      Outcomes any = Outcomes.anyWhere(defined);
      return new Macro(truth, type == Type.NONE ? truth : any, any, Optional.empty());
    }
    LongFunction<Condition> atLeast =
        bound -> project.conditions().of(new SymbolAtom.AtLeast(symbol, bound));
    return new Macro(
        truth,
        Outcomes.anyWhere(defined),
        Outcomes.anyWhere(defined),
        Optional.of(atLeast).filter(bound -> readsAlikeInC(symbol, type)));
  }

  /**
   * Conf copies a number into the header as it is written. C takes a leading zero for octal, and
   * the largest numbers for unsigned.
   */
  private boolean readsAlikeInC(String symbol, Type type) {
    return project.catalog().shapeOf(symbol).values().stream()
        .noneMatch(
            value ->
                type == Type.HEX
                    ? type.parse(value).orElse(0) < 0
                    : value.length() > 1 && (value.startsWith("0") || value.startsWith("-0")));
  }

  private Type typeOf(String symbol) {
    return project.catalog().shapeOf(symbol).type();
  }

  private Condition builtIn(String symbol) {
    boolean mayBeModule =
        typeOf(symbol).isText()
            ? project.variants().stream().anyMatch(variant -> variant.model().isSwitch(symbol))
            : typeOf(symbol) != Type.BOOL;
    return mayBeModule ? project.conditions().of(new SymbolAtom.BuiltIn(symbol)) : Condition.TRUE;
  }

  private Condition definedFor(String symbol) {
    return builtIn(symbol).and(project.conditions().of(new SymbolAtom.Enabled(symbol)));
  }

  private Condition moduleFor(String symbol) {
    return builtIn(symbol).not().and(project.conditions().of(new SymbolAtom.Enabled(symbol)));
  }
}
