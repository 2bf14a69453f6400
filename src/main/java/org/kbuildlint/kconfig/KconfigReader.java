package org.kbuildlint.kconfig;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.kbuildlint.kconfig.Statement.Kind;
import org.kbuildlint.source.BuildFiles;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Reads the Kconfig files of a tree. A file without macros is parsed once for all its models. */
public final class KconfigReader {
  private static final int MAX_SOURCED_FILES = 200_000;

  private final SourceTree tree;
  private final BuildFiles texts;
  private final Generation generation;
  private final Map<String, List<Statement>> parsed = new ConcurrentHashMap<>();

  public KconfigReader(SourceTree tree, BuildFiles texts, Generation generation) {
    this.tree = tree;
    this.texts = texts;
    this.generation = generation;
  }

  /**
   * The model that starts at these files, under the environment that make gives to {@code conf}.
   */
  public KconfigModel read(List<String> roots, Map<String, String> environment) {
    Reading reading = new Reading(new Macros(environment));
    roots.forEach(root -> reading.file(texts.storedAs(root), Location.ofFile(root)));
    return reading.linker.finish();
  }

  /** The walk through the files of one model. */
  private final class Reading {
    private final KconfigModel model = new KconfigModel(generation);
    private final Linker linker = new Linker(model);
    private final Set<String> open = new HashSet<>();
    private final Macros macros;
    private int sourced;

    Reading(Macros macros) {
      this.macros = macros;
    }

    void file(String path, Location from) {
      if (++sourced > MAX_SOURCED_FILES) {
        if (!model.isOpaque) {
          model.problems.add(
              new Problem(from, "files are sourced more than " + MAX_SOURCED_FILES + " times"));
        }
        model.isOpaque = true;
      } else if (!open.add(path)) {
        model.problems.add(new Problem(from, path + " sources itself"));
      } else {
        try {
          statementsOf(path);
        } catch (IOException e) {
          model.problems.add(new Problem(from, "cannot source " + path + ": " + e.getMessage()));
          model.lacksFile = true;
          model.isOpaque |= tree.isFile(path);
        }
        linker.endOfFile(path);
        open.remove(path);
      }
    }

    private void statementsOf(String path) throws IOException {
      List<Statement> known = parsed.get(path);
      String text = known == null ? texts.text(path) : "";
      model.files.add(path);
      if (known != null) {
        known.forEach(this::take);
        return;
      }
      List<Statement> statements = new ArrayList<>();
      Consumer<Statement> keep = statements::add;
      if (new KconfigParser(path, text, macros, keep.andThen(this::take)).parse()) {
        parsed.put(path, statements);
      }
    }

    private void take(Statement statement) {
      if (statement.kind != Kind.SOURCE) {
        linker.add(statement);
        return;
      }
      String path = texts.storedAs(TreePaths.normalize(statement.text));
      if (path.indexOf(Macros.PROBE) >= 0) {
        model.problems.add(
            new Problem(
                statement.location,
                "the sourced path depends on the build machine; give its variables in sonar.kbuild.variables"));
        model.lacksFile = true;
      } else if (Globs.isPattern(path) || statement.is(Statement.Flag.IF_PRESENT)) {
        Globs.expand(tree, path).forEach(match -> file(match, statement.location));
      } else {
        file(path, statement.location);
      }
    }
  }
}
