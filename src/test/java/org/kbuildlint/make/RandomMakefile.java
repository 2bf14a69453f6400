package org.kbuildlint.make;

import java.util.Random;

/** Writes small Makefiles that mix the kinds of assignment, conditionals and functions. */
final class RandomMakefile {
  private final Random random;

  RandomMakefile(long seed) {
    random = new Random(seed);
  }

  String text() {
    return block(10, 2) + "result := $(strip $(v0) | $(v1) | $(v2) | $(v3) | $(l-y) | $(l-m))\n";
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String block(int size, int depth) {
    StringBuilder text = new StringBuilder();
    for (int i = random.nextInt(size); i >= 0; i--) {
      int variable = random.nextInt(4);
      String operator = pick(":=", ":=", "=", "+=", "+=", "?=");
      text.append(
          switch (random.nextInt(depth > 0 ? 6 : 5)) {
            // A variable reads only those before it, since make stops on one that refers to itself.
            case 0, 1, 2 ->
                "v"
                    + variable
                    + " "
                    + operator
                    + " "
                    + expression(variable + (operator.equals(":=") ? 1 : 0), 3)
                    + "\n";
            case 3 ->
                "l-$(" + pick("A", "B", "C") + ") " + operator + " " + expression(4, 2) + "\n";
            case 4 -> "$(eval l-y += $(strip " + expression(4, 2) + "))\n";
            default ->
                test()
                    + "\n"
                    + block(3, depth - 1)
                    + pick("", "else\n" + block(3, depth - 1))
                    + "endif\n";
          });
    }
    return text.toString();
  }

  private String test() {
    return pick(
        "ifdef A",
        "ifndef B",
        "ifeq ($(A),$(B))",
        "ifneq ($(A)$(C),yy)",
        "ifeq ($(strip " + expression(4, 1) + "),)",
        "ifneq ($(filter a.o y," + expression(4, 1) + "),)");
  }

  private String expression(int readable, int depth) {
    String leaf =
        pick(
            "a.o",
            "b.c",
            "d/e.o",
            "$(A)",
            "$(B)",
            "x$(C)",
            readable == 0 ? "f" : "$(v" + random.nextInt(readable) + ")");
    if (depth == 0) {
      return leaf;
    }
    String one = expression(readable, depth - 1);
    String two = expression(readable, depth - 1);
    return pick(
        leaf,
        one + " " + two,
        one + " " + two,
        "$(strip " + one + ")$(strip " + two + ")",
        "$(if $(strip " + one + ")," + two + "," + leaf + ")",
        "$(filter %.o y," + one + ")",
        "$(filter-out " + one + "," + two + ")",
        "$(patsubst %.o,%.c," + one + ")",
        "$(subst m,y," + one + ")",
        "$(sort " + one + " " + two + ")",
        "$(addprefix p$(C)," + one + ")",
        "$(foreach w," + one + ",<$(w)>)",
        "$(firstword " + one + ")",
        "$(lastword " + one + ")",
        "$(word 2," + one + ")",
        "$(words " + one + ")",
        "$(or $(strip " + one + ")," + leaf + ")",
        "$(notdir " + one + ")",
        "$(basename " + one + ")",
        "$(findstring y," + one + ")");
  }
}
