package org.kbuildlint.analysis.blocks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeMap;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.logic.Condition;

/**
 * One of the programs that a configuration builds from the same sources, as U-Boot does its SPL.
 *
 * @param prefix of the symbols that {@code CONFIG_IS_ENABLED} reads there
 * @param macros those that tell the code which stage it is in
 * @param when the configurations that build it
 */
record Stage(String prefix, Set<String> macros, Condition when) {
  static final Stage MAIN = new Stage("", Set.of(), Condition.TRUE);

  /** The programs that run on the host have symbols of their own too. */
  static final Stage TOOLS = new Stage("TOOLS_", Set.of(), Condition.TRUE);

  /** The main one comes first. */
  static List<Stage> allIn(Analysis analysis) {
    List<Stage> stages = new ArrayList<>(List.of(MAIN));
    new TreeMap<>(analysis.project().dialect().stages())
        .forEach(
            (name, macros) ->
                stages.add(
                    new Stage(
                        name.toUpperCase(Locale.ROOT) + "_",
                        macros,
                        analysis.graph().folders().stream()
                            .filter(folder -> folder.path().equals(name))
                            .map(folder -> analysis.feasibility().generously(folder.whenRead()))
                            .reduce(Condition::or)
                            .orElse(Condition.TRUE))));
    return stages;
  }
}
