package org.kbuildlint.rules;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.source.FileKind;

/** A rule: it asks the analysis, and returns findings. */
@FunctionalInterface
public interface Check {
  /** The keys that other code than the rule's own has to know. */
  String ORPHANED_SOURCE = "orphaned-source";

  String MISSING_SOURCE = "missing-source";
  String OVERWRITTEN_LIST = "overwritten-list";
  String LOST_ANALYSIS = "lost-analysis";
  String BROKEN_BUILD_FILE = "broken-build-file";

  /** Gives the linter its rules. */
  interface Provider {
    Map<String, Check> byKey();
  }

  List<Finding> findings(Analysis analysis);

  /** Whether it reads only the Kconfig models, which lets it run beside the others. */
  default boolean standsAlone() {
    return false;
  }

  /**
   * The kinds of file that must have a class for it. A rule that names any is given an analysis of
   * all the kinds that the active rules name.
   */
  default Set<FileKind> kinds() {
    return Set.of();
  }

  /** Whether it should run first, before other rules have filled the analysis with their parts. */
  default boolean needsMuchMemory() {
    return false;
  }

  /** Whether it needs the conditional directives of every source and header. */
  default boolean readsDirectives() {
    return false;
  }
}
