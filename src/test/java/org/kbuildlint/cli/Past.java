package org.kbuildlint.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;

/** A small tree in git, to which a test adds one commit a day from 1 March 2026 on. */
public final class Past {
  public static final String TREE =
      Fixture.KCONFIG
          + """
      config PUMP
        bool "pump"
      --- Makefile
      obj-y += core.o
      obj-y += drivers/
      --- drivers/Makefile
      obj-y += fan.o
      obj-$(CONFIG_PUMP) += pump.o
      --- core.c
      int core
      --- drivers/fan.c
      int fan
      --- drivers/pump.c
      int pump
      --- drivers/lost.c
      int lost
      --- README
      Notes
      """;

  private final Path folder;
  private String tree = TREE;
  private int day;

  /** Its first commit has the subject and the tag "start". */
  public Past(Path folder) throws IOException {
    this.folder = folder;
    git("init -q -b main");
    commit("start", "Notes => Notes");
  }

  /**
   * The edits have the form of {@link Greenhouse#edited}. The name is the subject and a tag.
   * Returns the commit.
   */
  public String commit(String name, String edits) throws IOException {
    edit(edits);
    git("add -A");
    git("commit -q --allow-empty -m '" + name + "'");
    git("tag '" + name + "'");
    return git("rev-parse HEAD");
  }

  public String edit(String edits) throws IOException {
    tree = Greenhouse.edited(tree, edits);
    MemoryTree.of(tree).replace(folder);
    return tree;
  }

  /** Adds commits that change nothing. */
  void idle(int commits) {
    Commands.script(
        folder,
        dates()
            + "for i in $(seq %d); do git commit -q --allow-empty -m idle; done"
                .formatted(commits));
  }

  public String git(String arguments) {
    day += arguments.startsWith("commit") || arguments.startsWith("merge") ? 1 : 0;
    return Commands.script(folder, dates() + "git " + arguments).strip();
  }

  private String dates() {
    return "export GIT_COMMITTER_DATE=2026-03-%02dT12:00:00Z; ".formatted(Math.max(1, day));
  }
}
