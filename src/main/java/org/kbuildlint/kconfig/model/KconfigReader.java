package org.kbuildlint.kconfig.model;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.kbuildlint.kconfig.syntax.Generation;
import org.kbuildlint.kconfig.syntax.KconfigChunk;
import org.kbuildlint.kconfig.syntax.KconfigParser;
import org.kbuildlint.kconfig.syntax.Macros;
import org.kbuildlint.kconfig.syntax.Names;
import org.kbuildlint.kconfig.syntax.Statement;
import org.kbuildlint.kconfig.syntax.Statement.Kind;
import org.kbuildlint.kconfig.syntax.Syntax;
import org.kbuildlint.source.BuildFiles;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Presence;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Reads the Kconfig files of a tree. What uses no macro is parsed once for all its models. */
public final class KconfigReader {
  /**
   * A file that a model starts at.
   *
   * @param isTop whether {@code conf} itself starts there, so that its syntax is binding
   */
  public record Root(KconfigReader reader, String path, boolean isTop) {
    /** A module's file, which some kernel sources. */
    public Root(KconfigReader reader, String path) {
      this(reader, path, false);
    }
  }

  /** The environment that make gives to {@code conf}. */
  @FunctionalInterface
  public interface Environment {
    /** A variable's value, if it is known. */
    Optional<String> valueOf(String name);

    /** Whether no Makefile sets the variable. */
    default boolean isUnset(String name) {
      return false;
    }
  }

  private static final int MAX_SOURCED_FILES = 200_000;

  private final SourceTree tree;
  private final BuildFiles texts;
  private final String label;
  private final Names names;
  private final Map<String, List<KconfigChunk>> parsed = new ConcurrentHashMap<>();

  /** The label goes before each path in a location, to tell another tree's files from our own. */
  public KconfigReader(SourceTree tree, BuildFiles texts, String label, Names names) {
    this.names = names;
    this.tree = tree;
    this.texts = texts;
    this.label = label;
  }

  /** The model that starts at these files. Their readers share the names. */
  public static KconfigModel read(
      List<Root> roots, Names names, Generation generation, Environment environment) {
    KconfigModel model = new KconfigModel(generation, names);
    Linker linker = new Linker(model);
    Macros macros = new Macros(environment::valueOf);
    for (Root root : roots) {
      root.reader.new Reading(model, linker, macros, environment, root.isTop)
          .file(root.reader.texts.storedAs(root.path), Location.ofFile(root.path));
    }
    return linker.finish();
  }

  /** The walk through the files below one root. */
  private final class Reading {
    private final KconfigModel model;
    private final Linker linker;
    private final Macros macros;
    private final Set<String> open = new HashSet<>();
    private final Environment environment;
    private final boolean isTop;
    private int sourced;

    Reading(
        KconfigModel model, Linker linker, Macros macros, Environment environment, boolean isTop) {
      this.environment = environment;
      this.isTop = isTop;
      this.model = model;
      this.linker = linker;
      this.macros = macros;
    }

    void file(String named, Location from) {
      String path = tree.resolve(named).orElse(named);
      if (++sourced > MAX_SOURCED_FILES) {
        if (!model.isOpaque) {
          model.problems.add(
              new Problem(from, "files are sourced more than " + MAX_SOURCED_FILES + " times"));
        }
        model.isOpaque = true;
      } else if (!open.add(path)) {
        model.addError(new Problem(from, path + " sources itself"));
      } else {
        model.sourcedAt.putIfAbsent(label + path, from);
        try {
          statementsOf(path);
        } catch (IOException e) {
          // It is no error of syntax: some step before the build may write the file.
          Problem problem = new Problem(from, "cannot source " + path + ": " + e.getMessage());
          model.problems.add(problem);
          if (isTop && tree.presenceOf(path) instanceof Presence.Absent) {
            model.absentFiles.put(label + path, problem);
          } else {
            model.missesUnknownFile = true;
          }
          model.isOpaque |= tree.isFile(path);
        }
        linker.endOfFile(label + path);
        open.remove(path);
      }
    }

    private void statementsOf(String path) throws IOException {
      List<KconfigChunk> known = parsed.get(path);
      String text = known == null ? texts.kconfigText(path) : "";
      model.files.add(label + path);
      if (known == null) {
        parsed.put(path, parse(path, text, 1));
        return;
      }
      for (KconfigChunk passage : known) {
        if (passage instanceof KconfigChunk.Unparsed unparsed) {
          parse(path, unparsed.text(), unparsed.line());
        } else if (passage instanceof KconfigChunk.Parsed plain) {
          plain.statements().forEach(this::take);
        }
      }
    }

    private List<KconfigChunk> parse(String path, String text, int line) {
      Consumer<Statement> index = statement -> statement.index(names);
      // A module's Kconfig may be meant for other kernels than the one at hand.
      Syntax syntax = isTop ? model.generation.syntax() : Syntax.ANY;
      return new KconfigParser(label + path, text, line, macros, syntax, index.andThen(this::take))
          .parse();
    }

    private void take(Statement statement) {
      if (statement.kind != Kind.SOURCE) {
        linker.add(statement);
        return;
      }
      String path = texts.storedAs(TreePaths.normalize(withoutUnset(statement.text)));
      if (path.indexOf(Macros.PROBE) >= 0) {
        model.problems.add(
            new Problem(
                statement.location,
                "the sourced path depends on the build machine; give its variables in sonar.kbuild.variables"));
        model.missesUnknownFile = true;
      } else if (Globs.isPattern(path) || statement.is(Statement.Flag.IF_PRESENT)) {
        if (isTop
            && model.generation.syntax().refusesGlobs()
            && !statement.is(Statement.Flag.IF_PRESENT)
            && !tree.isFile(path)
            && !texts.isJoinedBeforehand(path)) {
          model.addError(
              new Problem(
                  statement.location,
                  "this tree's conf expands no pattern, and cannot open " + path));
        }
        Globs.expand(tree, path).forEach(match -> file(match, statement.location));
      } else {
        file(path, statement.location);
      }
    }

    /**
     * A variable that no Makefile sets is empty, provided that the path then names a file. One that
     * stands for a whole folder was never meant to be.
     */
    private String withoutUnset(String path) {
      if (path.indexOf(Macros.PROBE) < 0) {
        return path;
      }
      String plain = Macros.withEmpty(path, environment::isUnset);
      return !plain.contains("//") && tree.isFile(plain) ? plain : path;
    }
  }
}
