package org.kbuildlint.rules;

import java.util.List;
import org.kbuildlint.analysis.Analysis;

/** A rule: it asks the analysis, and returns findings. */
@FunctionalInterface
interface Check {
  List<Finding> findings(Analysis analysis);
}
