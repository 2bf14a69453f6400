package org.kbuildlint.its;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;

/**
 * Writes small Kconfig files without circular dependencies: a symbol's value follows from earlier
 * ones.
 */
final class RandomKconfig {
  private static final int SYMBOLS = 5;

  /** Each symbol, with the letters that it could be asked to have. */
  final Map<String, String> symbols = new LinkedHashMap<>(Map.of("MODULES", "ny"));

  final StringBuilder text = new StringBuilder("config MODULES\n bool \"m\"\n modules\n");
  private final Random random;

  RandomKconfig(long seed, boolean hasChoiceModes) {
    random = new Random(seed * 7919);
    int choice = random.nextInt(2 * SYMBOLS);
    for (int i = 0; i < SYMBOLS; i++) {
      if (i == choice && i + 1 < SYMBOLS) {
        choice(i++, hasChoiceModes);
      } else {
        symbol(i);
      }
    }
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String expression(int before, int depth) {
    String symbol = before == 0 ? "MODULES" : "S" + random.nextInt(before);
    // The conf of Linux 6.12 reads stray memory when it simplifies "!= y" on a bool.
    String unequal = symbols.get(symbol).contains("m") ? " != y" : " != n";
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
