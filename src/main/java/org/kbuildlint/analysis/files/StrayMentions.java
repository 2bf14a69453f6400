package org.kbuildlint.analysis.files;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Dialects;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.syntax.Script;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.Sources;
import org.kbuildlint.source.TreePaths;

/**
 * The second test of an orphan, which does not rest on the evaluation: does a file that can start a
 * compiler name it, in a place that the evaluation has not accounted for?
 */
public final class StrayMentions {
  private static final Pattern SCRIPT =
      Pattern.compile(
          ".*\\.(sh|bash|pl|py|bzl|bazel|bp|cmake|gn|ninja|spec)|BUILD|build\\.config.*|CMakeLists\\.txt|meson\\.build|Makefile\\.am|configure(\\.ac)?|dkms\\.conf|Android\\w*\\.mk|(?i:scons(cript|truct))");
  private static final Pattern GOAL =
      Pattern.compile("(?m)^(all|default|clean|install)[ \\t]*+:(?!=)");
  private static final Pattern KBUILD_LIST =
      Pattern.compile("(?m)^[ \\t]*+[^\\s#=]*?-(y|m|objs|\\$[({]CONFIG_\\w++[)}])[ \\t]*+[:+?]?=");
  private static final Pattern HARMLESS =
      Pattern.compile("(?s)\\s*+(@|-|\\$\\(Q\\))*+(rm|echo|mkdir|\\$\\(RM\\))\\s[^;&|]*");

  /** The evaluation has followed a recipe that is one loop over plain words. */
  private static final Pattern PLAIN_LOOP =
      Pattern.compile("\\s*+[@-]*+for \\w++ in [\\w .-]++; *+do [^;*`]*+; *+done");

  private static final Pattern LIST =
      Pattern.compile("\\s*+([A-Za-z][\\w-]*?)(-(?:y|m|\\$\\S*+))?\\s*+[:+?]?=");
  private static final Pattern MODELLED =
      Pattern.compile("obj|lib|extra|always|targets|clean-files|.*(progs|flags|FLAGS).*");

  private final SourceTree tree;
  private final BuildGraph graph;
  private final Outside outside;
  private final Map<String, List<String>> suspectsByStem;
  private final LooseMentions loose;
  private final Map<String, Problem> found = new HashMap<>();

  public StrayMentions(SourceTree tree, BuildGraph graph, Outside outside, List<String> suspects) {
    this.tree = tree;
    this.graph = graph;
    this.outside = outside;
    loose = new LooseMentions(tree, graph, suspects);
    suspectsByStem =
        suspects.stream().collect(Collectors.groupingBy(path -> stemOf(TreePaths.nameOf(path))));
  }

  /** For each suspect that has one, the first line that may build it. */
  public Map<String, Problem> find() {
    if (!suspectsByStem.isEmpty()) {
      graph.scripts().values().forEach(this::searchMakefile);
      graph.scripts().values().forEach(this::searchLoosely);
      tree.files().stream()
          .filter(path -> !graph.scripts().containsKey(path) && isScript(path))
          .forEach(this::searchScript);
    }
    return found;
  }

  private boolean isScript(String path) {
    String name = TreePaths.nameOf(path);
    return !Sources.isSource(name)
        && !name.endsWith(".h")
        && (SCRIPT.matcher(name).matches() || isForeignMakefile(path))
        && outside.firmReasonFor(TreePaths.folderOf(path)).isEmpty();
  }

  /**
   * A Makefile with none of Kbuild's lists is another build system's, be it a fragment with no rule
   * of its own. So is a module's second Makefile, for another kind of build.
   */
  private boolean isForeignMakefile(String path) {
    String name = TreePaths.nameOf(path);
    if (!DistantListings.isMakefile(path) || name.startsWith("Kbuild")) {
      return false;
    }
    String text = tree.textOrEmpty(path);
    return GOAL.matcher(text).find()
        ? !Dialects.hasLists(text) || !name.equals("Makefile") && Dialects.buildsModule(text)
        : !Dialects.hasLists(text) && !KBUILD_LIST.matcher(text).find();
  }

  private void searchScript(String path) {
    String text = tree.textOrEmpty(path);
    boolean isAbove = loose.reachesFrom(TreePaths.folderOf(path));
    List<String> lines = isAbove || !namesIn(text).isEmpty() ? text.lines().toList() : List.of();
    for (int i = 0; i < lines.size(); i++) {
      Location place = Location.ofLine(path, i + 1);
      String code = lines.get(i).replaceFirst("(^|\\s)(#|//).*", "");
      note(place, code, "we do not evaluate this file");
      if (isAbove && !HARMLESS.matcher(code).matches()) {
        loose.note(place, code, found);
      }
    }
  }

  /** Recipes are not run, and Kbuild's scripts are not evaluated. All other lines are. */
  private void searchMakefile(Script makefile) {
    makefile
        .recipeSpans()
        .filter(span -> !HARMLESS.matcher(span.text()).matches())
        .forEach(span -> note(span.location(), span.code(), "this recipe may build it"));
    // Kbuild's targets have a path. One without is for a make that has its built-in rules.
    makefile.ruleTexts().stream()
        .filter(rule -> rule.targets().strip().matches("[\\w-]++"))
        .forEach(
            rule ->
                note(
                    rule.span().location(),
                    rule.prerequisites(),
                    "make may build it for this rule"));
    makefile
        .spans()
        .filter(span -> !namesIn(span.text()).isEmpty())
        .forEach(
            span -> {
              Matcher list = LIST.matcher(span.text());
              if (list.lookingAt() && isReadByKbuild(list.group(1), list.group(2) != null)) {
                note(span.location(), span.code(), "the tree's own scripts read this list");
              }
            });
  }

  /** The top Makefile's commands search and clean the whole tree, and say nothing of one file. */
  private void searchLoosely(Script makefile) {
    String folder = TreePaths.folderOf(makefile.path());
    if (loose.reachesFrom(folder) && !(folder.isEmpty() && tree.isFolder("arch"))) {
      Stream.concat(
              makefile.recipeSpans(),
              makefile.spans().filter(span -> span.text().contains("$(shell")))
          .filter(span -> !HARMLESS.matcher(span.text()).matches())
          .filter(span -> folder.isEmpty() || !PLAIN_LOOP.matcher(span.text()).matches())
          .forEach(span -> loose.note(span.location(), span.code(), found));
    }
    makefile
        .spans()
        .filter(span -> span.text().contains("TARGET_") && span.text().strip().startsWith("obj-"))
        .forEach(span -> loose.noteProductFolders(span.location(), span.code(), found));
    makefile.ruleTexts().stream()
        .filter(rule -> rule.prerequisites().contains(".c") || rule.prerequisites().contains(".S"))
        .forEach(
            rule -> loose.notePrerequisites(rule.span().location(), rule.prerequisites(), found));
  }

  private boolean isReadByKbuild(String variable, boolean isSuffixed) {
    String reference = "$(" + variable + (isSuffixed ? "-y)" : ")");
    return !MODELLED.matcher(variable).matches()
        && Stream.of("scripts/Makefile.*", "Rules.m*")
            .flatMap(pattern -> Globs.expand(tree, pattern).stream())
            .anyMatch(
                script ->
                    !graph.scripts().containsKey(script)
                        && tree.textOrEmpty(script).contains(reference));
  }

  private void note(Location place, String line, String reason) {
    for (String name : namesIn(line)) {
      for (String suspect :
          suspectsByStem.getOrDefault(stemOf(TreePaths.nameOf(name)), List.of())) {
        if (mayMean(name, TreePaths.folderOf(place.path()), suspect)) {
          found.putIfAbsent(
              suspect,
              new Problem(place, TreePaths.nameOf(name) + " is named here, and " + reason));
        }
      }
    }
  }

  /**
   * A name that starts with a slash follows a variable, which may stand for any folder above it.
   */
  private static boolean mayMean(String name, String folder, String source) {
    String stem = stemOf(name);
    String wanted = stemOf(source);
    boolean hasFolder = stem.indexOf('/', 1) > 0;
    return (name.endsWith(".o")
            || name.charAt(name.length() - 1) == source.charAt(source.length() - 1))
        && (wanted.equals(TreePaths.join(folder, "./" + stem))
            || hasFolder
                && ("/" + wanted).endsWith(TreePaths.normalize("/" + stem))
                && (stem.startsWith("/") && TreePaths.isWithin(source, folder)
                    || wanted.equals(TreePaths.normalize("./" + stem))));
  }

  /** The whole words that end like a source or an object, and have the stem of a suspect. */
  private List<String> namesIn(String text) {
    List<String> names = new ArrayList<>();
    for (int dot = text.indexOf('.');
        dot >= 0 && dot + 1 < text.length();
        dot = text.indexOf('.', dot + 1)) {
      if ("cSo".indexOf(text.charAt(dot + 1)) >= 0 && !isInName(text, dot + 2)) {
        int start = dot;
        while (isInName(text, start - 1)) {
          start--;
        }
        String name = text.substring(start, dot + 2);
        if (suspectsByStem.containsKey(stemOf(TreePaths.nameOf(name)))) {
          names.add(name);
        }
      }
    }
    return names;
  }

  private static boolean isInName(String text, int at) {
    return at >= 0
        && at < text.length()
        && (Character.isLetterOrDigit(text.charAt(at)) || "_-+./".indexOf(text.charAt(at)) >= 0);
  }

  private static String stemOf(String name) {
    return name.substring(0, name.length() - 2);
  }
}
