package org.kbuildlint.make.shell;

import java.util.List;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.TreePaths;

/** The program {@code test}, also called {@code [}. */
record Tests(ShellEnvironment machine, String folder) {
  Condition outcomeOf(List<String> words) {
    boolean isBracketed = words.get(0).equals("[");
    Unsupported.unless(!isBracketed || words.get(words.size() - 1).equals("]"));
    return of(words.subList(1, words.size() - (isBracketed ? 1 : 0)));
  }

  private Condition of(List<String> operands) {
    int size = operands.size();
    for (String joint : size > 3 ? List.of("-o", "-a") : List.<String>of()) {
      int at = operands.lastIndexOf(joint);
      if (at > 0) {
        Condition left = of(operands.subList(0, at));
        Condition right = of(operands.subList(at + 1, size));
        return joint.equals("-o") ? left.or(right) : left.and(right);
      }
    }
    if (size > 1 && operands.get(0).equals("!")) {
      return of(operands.subList(1, size)).not();
    }
    return switch (size) {
      case 0 -> Condition.FALSE;
      case 1 -> unary("-n", operands.get(0));
      case 2 -> unary(operands.get(0), operands.get(1));
      case 3 -> binary(operands.get(0), operands.get(1), operands.get(2));
      default -> machine.guess();
    };
  }

  private Condition unary(String operator, String operand) {
    if (operand.isEmpty() && operator.matches("-[aerfd]")) {
      return Condition.FALSE;
    }
    String path = TreePaths.join(folder, operand);
    return switch (operator) {
      case "-z" -> machine.equal(operand, "");
      case "-n" -> machine.equal(operand, "").not();
      case "-a", "-e", "-r" -> machine.has(path, ShellEnvironment.FileTest.ANY);
      case "-f" -> machine.has(path, ShellEnvironment.FileTest.FILE);
      case "-d" -> machine.has(path, ShellEnvironment.FileTest.FOLDER);
      default -> machine.guess();
    };
  }

  private Condition binary(String left, String operator, String right) {
    if (operator.equals("=") || operator.equals("!=")) {
      Condition same = machine.equal(left, right);
      return operator.equals("=") ? same : same.not();
    }
    if (!Word.isInteger(left) || !Word.isInteger(right)) {
      return machine.guess();
    }
    int order = Long.compare(Long.parseLong(left), Long.parseLong(right));
    return switch (operator) {
      case "-eq" -> Condition.of(order == 0);
      case "-ne" -> Condition.of(order != 0);
      case "-lt" -> Condition.of(order < 0);
      case "-le" -> Condition.of(order <= 0);
      case "-gt" -> Condition.of(order > 0);
      case "-ge" -> Condition.of(order >= 0);
      default -> machine.guess();
    };
  }
}
