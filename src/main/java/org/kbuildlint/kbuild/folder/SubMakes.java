package org.kbuildlint.kbuild.folder;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.folder.RuleBook.RuleMatch;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Rule;
import org.kbuildlint.make.shell.Invocation;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;

/** Reads the {@code $(MAKE)} commands in the recipes of one run. */
final class SubMakes {
  /** The words of one command, sorted by what they are to make. */
  private static final class Command {
    final List<Word> files = new ArrayList<>();
    final List<Word> folders = new ArrayList<>();
    final List<Word> objs = new ArrayList<>();
    final List<Word> goals = new ArrayList<>();
    final Map<String, List<Word>> variables = new TreeMap<>();
    Condition condition = Condition.TRUE;
    Condition needsBuiltIn = Condition.FALSE;
  }

  private final Run run;
  private final Map<@Nullable Rule, List<Rule.Command>> makeLines = new HashMap<>();

  SubMakes(Run run) {
    this.run = run;
  }

  boolean startsMake(RuleMatch use) {
    return !makeLinesOf(use).isEmpty();
  }

  private List<Rule.Command> makeLinesOf(RuleMatch use) {
    return makeLines.computeIfAbsent(
        use.rule(),
        absent ->
            use.recipe().stream()
                .map(Recipes::unwrapped)
                .filter(line -> run.make.reads(line, "MAKE"))
                .toList());
  }

  void scan(Node from, String target, RuleMatch use) {
    for (Rule.Command line : makeLinesOf(use)) {
      for (Command command : makesAmong(run.recipes.commandsOf(line, target, use))) {
        command.condition = command.condition.and(use.target().condition());
        start(from, command, use.target());
      }
    }
  }

  /**
   * A shell script that a target needs may call Kbuild too, as the one that links the kernel does.
   */
  void scanScript(Node from, String path) {

    String text = run.workspace.tree.textOrEmpty(path);
    for (Command command :
        makesAmong(
            Invocation.in(text.contains("obj=") ? text : "", Map.of("MAKE", Invocation.MAKE)))) {
      List<Word> objects =
          command.goals.stream()
              .filter(goal -> goal.text().endsWith(".o") && !Unknowns.isIn(goal.text()))
              .toList();
      command.objs.stream()
          .filter(obj -> !objects.isEmpty() && !Unknowns.isIn(obj.text()))
          .forEach(obj -> run.listed.enter(from, obj, Map.of(), objects, Call.Purpose.PLAIN));
    }
  }

  /** The lines of a define have become one, so make may stand anywhere among a command's words. */
  private static List<Command> makesAmong(List<Invocation> invocations) {
    List<Command> commands = new ArrayList<>();
    for (Invocation invocation : invocations) {
      Command open = null;
      String option = "";
      for (Word word : invocation.words()) {
        if (word.text().endsWith(Invocation.MAKE)) {
          open = new Command();
          open.condition = word.condition();
          commands.add(open);
        } else if (open != null && !word.text().isEmpty()) {
          take(open, option, word);
        }
        option = word.text();
      }
    }
    return commands;
  }

  private static void take(Command command, String option, Word word) {
    String text = word.text();
    int equals = text.indexOf('=');
    if (option.equals("-f")) {
      command.files.add(word);
    } else if (option.startsWith("-") && option.endsWith("C")) {
      command.folders.add(word);
    } else if (text.startsWith("obj=")) {
      command.objs.add(word.withText(text.substring(equals + 1)));
    } else if (text.equals("need-builtin=1")) {
      command.needsBuiltIn = word.condition();
    } else if (equals > 0 && !text.startsWith("need-") && !text.startsWith("-")) {
      // The words within quotes may each have a condition of their own, which is lost.
      String value = Word.hasBlank(text) ? Unknowns.ANYTHING : text.substring(equals + 1);
      command
          .variables
          .computeIfAbsent(text.substring(0, equals), absent -> new ArrayList<>())
          .add(new Word(value, word.condition(), null));
    } else if (equals < 0 && !text.startsWith("-")) {
      command.goals.add(word);
    }
  }

  private void start(Node from, Command command, Word target) {
    for (Word folder : command.folders) {
      String path = MakePaths.pathOf(folder.text());
      if (!path.isEmpty() && run.workspace.tree.isFolder(path)) {
        run.found.foreignFolders().add(path);
      }
    }
    if (!command.folders.isEmpty()) {
      return;
    }
    String file =
        command.files.isEmpty() ? "Makefile" : MakePaths.pathOf(command.files.get(0).text());
    if (command.objs.isEmpty() && file.equals("Makefile")) {
      command.goals.forEach(goal -> askTop(from, goal.when(command.condition)));
    } else if (command.objs.isEmpty()) {
      run.found
          .calls()
          .add(
              new Call(
                  from,
                  new Word(file, command.condition, null),
                  new Call.OfMakefile(file, "", command.variables),
                  command.goals,
                  Call.Purpose.PLAIN));
    }
    for (Word obj : command.objs) {
      startIn(from, command, file, obj.when(command.condition), target);
    }
  }

  private void askTop(Node from, Word goal) {
    if (run.isTop()) {
      from.leadsTo(run.targets.nodeOf(goal.text(), Role.EXTRA_TARGET), goal.condition());
    } else {
      run.found.topGoals().add(new Summary.Goal(from, goal));
    }
  }

  /** Of the scripts that take an {@code obj}, the others clean or install. */
  private void startIn(Node from, Command command, String file, Word obj, Word target) {
    if (!run.workspace.dialect.stage(obj.text()).isEmpty()
        && !file.equals(run.workspace.dialect.buildScript())) {
      run.found
          .calls()
          .add(
              new Call(
                  from,
                  obj,
                  new Call.OfMakefile(file, obj.text(), command.variables),
                  command.goals,
                  Call.Purpose.PLAIN));
    } else if (file.equals(run.workspace.dialect.buildScript())) {
      boolean isListed =
          target.trail() != null
              && target.trail().earlier() != null
              && MakePaths.pathOf(target.text()).equals(MakePaths.pathOf(obj.text()));
      Word folder =
          new Word(
              run.withoutStage(MakePaths.pathOf(obj.text())),
              obj.condition(),
              isListed
                  ? target.trail()
                  : obj.trail() != null || !Unknowns.isIn(obj.text())
                      ? obj.trail()
                      : target.trail());
      Condition linked =
          run.build.conventions.compilesUnlinked ? Condition.TRUE : command.needsBuiltIn;
      run.listed.enter(
          from,
          folder.when(linked),
          command.variables,
          command.goals,
          isListed ? Call.Purpose.BUILT_IN : Call.Purpose.PLAIN_BUILT_IN);
      run.listed.enter(
          from,
          folder.when(linked.not()),
          command.variables,
          command.goals,
          isListed ? Call.Purpose.LISTED : Call.Purpose.PLAIN);
    }
  }
}
