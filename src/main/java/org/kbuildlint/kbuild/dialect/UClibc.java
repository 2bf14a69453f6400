package org.kbuildlint.kbuild.dialect;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.source.SourceTree;

/**
 * uClibc-ng: Kconfig without a prefix, and one make that includes every folder's {@code
 * Makefile.in}.
 */
final class UClibc extends Dialect {
  private static final String KCONFIG = "extra/Configs/Config.in";

  UClibc(SourceTree tree) {
    super(tree, Start.TOP_RULES);
  }

  static boolean matches(SourceTree tree) {
    return tree.isFile(KCONFIG) && tree.isFile("Rules.mak") && tree.isFile("Makefile");
  }

  @Override
  String kind() {
    return "a uClibc tree";
  }

  @Override
  List<String> marks() {
    return present("Makefile", "Rules.mak", KCONFIG);
  }

  @Override
  public String prefix() {
    return "";
  }

  @Override
  public String confFolder() {
    return "extra/config";
  }

  @Override
  public List<String> kconfigRoots(String architecture) {
    return List.of(KCONFIG);
  }

  @Override
  public Optional<String> architectureSymbol() {
    return Optional.of("TARGET_ARCH");
  }

  @Override
  public boolean compilesAtTop() {
    return true;
  }

  @Override
  public boolean isFolderMakefile(String path) {
    return path.endsWith("/Makefile.in") || path.endsWith("/Makefile.arch");
  }

  @Override
  public boolean isKconfig(String path) {
    return path.startsWith("extra/Configs/Config.") && !path.endsWith(".default");
  }

  @Override
  public boolean isExported(String header) {
    return header.startsWith("include/") || header.contains("/bits/") || header.contains("/sys/");
  }

  @Override
  public Stream<String> spellingsOf(String symbol) {
    return Stream.of(symbol, "__" + symbol + "__", "__" + symbol + "_MODULE__");
  }
}
