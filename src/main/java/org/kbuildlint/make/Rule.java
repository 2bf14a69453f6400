package org.kbuildlint.make;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Site;

/** A rule that some configurations read. Its parts are expanded on demand, by {@link Make}. */
public final class Rule {
  /** A line of the recipe, and when it is there. */
  public record Command(MakeText text, Condition condition, Site site) {
    /** A variable's text, run as a line. */
    public static Command reading(String variable, Condition condition, Site site) {
      return new Command(new MakeText("$(" + variable + ")"), condition, site);
    }
  }

  final Statement.RuleHead head;
  final Context context;
  final List<Command> recipe = new ArrayList<>();

  Rule(Statement.RuleHead head, Context context) {
    this.head = head;
    this.context = context;
  }

  public Site site() {
    return context.statement();
  }

  /** Whether its prerequisites hold {@code $$}, which only {@code .SECONDEXPANSION} gives a use. */
  public boolean expandsTwice() {
    return head.prerequisites().text().contains("$$");
  }

  public List<Command> recipe() {
    return Collections.unmodifiableList(recipe);
  }

  /** When the rule has a recipe, be it an empty one. */
  public Condition hasRecipe() {
    Condition any = Condition.FALSE;
    for (Command command : recipe) {
      any = any.or(command.condition);
    }
    return any;
  }
}
