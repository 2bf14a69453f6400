package org.kbuildlint.its;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import org.kbuildlint.kconfig.syntax.Generation;

/** Writes small Kconfig files, in which a symbol's value follows from earlier ones as a rule. */
final class RandomKconfig {
  private static final int SYMBOLS = 5;

  /** Each symbol, with the letters that it could be asked to have. */
  final Map<String, String> symbols = new LinkedHashMap<>(Map.of("MODULES", "ny"));

  final StringBuilder text = new StringBuilder("config MODULES\n bool \"m\"\n");
  private final Random random;

  private final boolean mayRecur;

  /** Where it may recur, a line now and then names a later symbol, which can close a cycle. */
  RandomKconfig(long seed, Generation generation, boolean mayRecur) {
    text.append(
        generation.syntax().keywords().contains("option") ? " option modules\n" : " modules\n");
    this.mayRecur = mayRecur;
    random = new Random(seed * 7919);
    int choice = random.nextInt(2 * SYMBOLS);
    for (int i = 0; i < SYMBOLS; i++) {
      if (i == choice && i + 1 < SYMBOLS) {
        choice(i++, generation.choicesHaveModes());
      } else {
        symbol(i);
      }
    }
  }

  /** The text with one slip of the pen: something is put in, or a few characters are lost. */
  String withSlip() {
    int at = random.nextInt(text.length());
    String stray = "&|()!\"'.,;:/-+=<>@*?%~[]{}\\\n #x";
    String slip =
        pick(
            "",
            String.valueOf(stray.charAt(random.nextInt(stray.length()))),
            pick(
                " if", " on ", " if S0", "\n---help---\n", "\nendif\n", "\nendmenu\n", "\nhelp\n"));
    int lost = slip.isEmpty() ? 1 + random.nextInt(3) : 0;
    at = slip.length() > 1 ? text.indexOf("\n", at) : at;
    return text.substring(0, at) + slip + text.substring(Math.min(at + lost, text.length()));
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String expression(int before, int depth) {
    String symbol = before == 0 ? "MODULES" : "S" + random.nextInt(before);
    if (mayRecur && random.nextInt(8) == 0) {
      symbol = "S" + random.nextInt(SYMBOLS);
    }
    // The conf of Linux 6.12 reads stray memory when it simplifies "!= y" on a bool.
    String unequal = symbols.getOrDefault(symbol, "").contains("m") ? " != y" : " != n";
    String leaf =
        pick(
            symbol,
            symbol,
            symbol,
            "!" + symbol,
            symbol + " = m",
            symbol + unequal,
            symbol + " > n",
            "m",
            "y");
    return depth == 0
        ? leaf
        : pick(
            leaf,
            leaf,
            "(" + leaf + " || " + expression(before, depth - 1) + ")",
            leaf + " && " + expression(before, depth - 1));
  }

  private String condition(int before) {
    return pick("", " if " + expression(before, 1)) + "\n";
  }

  private void begin(int index, String type) {
    symbols.put("S" + index, type.equals("bool") ? "ny" : "nmy");
    text.append("config S").append(index).append("\n ").append(type);
  }

  private void symbol(int index) {
    String block =
        pick(
            "",
            "",
            "if " + expression(index, 0) + "\n",
            "menu \"m\"\n visible if " + expression(index, 0).replace("m", "y") + "\n");
    text.append(block);
    begin(index, pick("bool", "tristate", "tristate"));
    text.append(pick("\n", " \"p\"\n", " \"p\"" + condition(index)))
        .append(pick("", " depends on " + expression(index, 1) + "\n"));
    for (int i = random.nextInt(3); i > 0; i--) {
      text.append(" default ").append(expression(index, 0)).append(condition(index));
    }
    for (int i = index + 1 < SYMBOLS ? random.nextInt(3) : 0; i > 0; i--) {
      text.append(pick(" select S", " select S", " imply S"))
          .append(index + 1 + random.nextInt(SYMBOLS - index - 1))
          .append(condition(index));
    }
    text.append(block.isEmpty() ? "" : block.startsWith("if") ? "endif\n" : "endmenu\n");
  }

  private void choice(int first, boolean hasModes) {
    String type = hasModes ? pick("bool", "tristate") : "bool";
    text.append("choice\n ")
        .append(hasModes ? type : "prompt")
        .append(" \"c\"")
        .append(hasModes ? condition(first) + pick("", " optional\n") : "\n");
    text.append(pick("", " depends on " + expression(first, 0) + "\n"))
        .append(pick("", " default S" + (first + 1) + condition(first)));
    for (int member = first; member <= first + 1; member++) {
      begin(member, type);
      text.append(" \"p\"\n").append(pick("", " depends on " + expression(first, 0) + "\n"));
    }
    text.append("endchoice\n");
  }
}
